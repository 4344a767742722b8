#pragma once

#include <pentaflow/slab/slab.h>
#include <pentaflow/solver/problem.h>
#include <pentaflow/solver/step_controller.h>

namespace pentaflow::inline solver
{
  /**
   * Collective. The L2 norm of the jump from @p Y_before to the solution @p Y
   * at the bottom of a slab, relative to that of the flow's departure from the
   * mean state of the start. So neither the Mach number matters, nor how much
   * quiet gas there is around. Keeps its scales in the @p memory.
   */
  double
  bottom_jump(const Problem          &problem,
              const Slab             &slab,
              std::span<const double> Y_before,
              std::span<const double> Y,

              StepMemory &memory);
} // namespace pentaflow::inline solver
