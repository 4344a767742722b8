#pragma once

#include <pentaflow/simulation/setup.h>

#include <optional>

namespace pentaflow::inline simulation
{
  /// Collective. A guess for a large steady run on the mesh of @p builder: the
  /// solution on a coarser mesh. None if there is no such mesh, or no
  /// solution on it.
  std::optional<Snapshot>
  coarse_start(const Setup        &setup,
               SlabBuilder        &builder,
               Effort             &effort,
               const Communicator &communicator);

  /// Collective. A guess for a steady run, from the result in a @p folder.
  Snapshot
  guess_from(const std::filesystem::path &folder,
             Problem                      problem,
             SlabBuilder                 &builder,
             const Communicator          &communicator);
} // namespace pentaflow::inline simulation
