#pragma once

#include <pentaflow/simulation/setup.h>

namespace pentaflow::inline simulation
{
  /// Collective. Gives a note on each thing in the input that is allowed, but
  /// seldom meant. @p start is the mesh at the start. A run that @p is_dry gets
  /// estimates of what a real one would measure.
  void
  note_likely_mistakes(const Setup        &setup,
                       const SlabBuilder  &builder,
                       const Slice        &start,
                       const Communicator &communicator,
                       const Notes        &notes,
                       bool                is_dry = false);
} // namespace pentaflow::inline simulation
