#pragma once

#include <pentaflow/output/output_file.h>
#include <pentaflow/solver/march.h>

#include <filesystem>
#include <string>

namespace pentaflow::inline restart
{
  /**
   * Collective. This rank's parts of `state.bin`: the whole @p state, in
   * an order that does not depend on the partition.
   */
  std::vector<FilePart>
  encode_state(const Snapshot     &state,
               const Variables    &variables,
               const Communicator &communicator);

  /**
   * Collective. Reads the state in the @p problem's initial folder at once, and
   * refuses one that is damaged or of another dimension. The function returned
   * is exact at the stored points and interpolates elsewhere. It holds the
   * whole stored mesh, so destroy it when it has served. A state that lacks the
   * model's fields gets those of an inflow.
   */
  InitialState
  initial_state_from(const Problem      &problem,
                     const Communicator &communicator,
                     const Notes        &notes);
} // namespace pentaflow::inline restart
