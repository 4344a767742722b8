#pragma once

#include <pentaflow/solver/time_error.h>

#include "bottom_jump.h"

namespace pentaflow::inline solver
{
  /// What the length of a @p slab is steered by: its @p jump, or more if so
  /// many like it would follow that a wave dies of them.
  double
  steering_jump(const Problem    &problem,
                const Slab       &slab,
                const BottomJump &jump,
                const StepMemory &memory);

  /// Adds a slab's losses to the @p error, less what has left the gas
  /// meanwhile.
  void
  add_slab_error(const BottomJump &jump, TimeError &error);
} // namespace pentaflow::inline solver
