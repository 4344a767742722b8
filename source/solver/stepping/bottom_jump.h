#pragma once

#include <pentaflow/base/small_matrix.h>
#include <pentaflow/solver/step_controller.h>

#include "solver/assembly/slab_equations.h"

namespace pentaflow::inline solver
{
  /// How the solution jumps at the bottom of a slab.
  struct BottomJump
  {
    /// Its L2 norm, relative to that of the flow's departure from the mean
    /// state of the start. So neither the Mach number matters, nor how much
    /// quiet gas there is around.
    double relative = 0;

    /// For a TimeError, of sound and of heat: the energy that the slab damps,
    /// and that of the departure.
    Vector<2> losses     = {};
    Vector<2> departures = {};

    /// Those losses, relative to the flow.
    double relative_loss = 0;

    /// The part of the gas whose errors leave it within the slab.
    double renewal = 0;

    /// For the StepMemory, if the slab stands.
    double top_departure = 0;
  };

  /// Collective. From @p Y_before to the solution @p Y of the @p equations.
  /// The first slab leaves the scales of the start in the @p memory.
  BottomJump
  bottom_jump(const SlabEquations    &equations,
              std::span<const double> Y_before,
              std::span<const double> Y,
              StepMemory             &memory);

  /// Collective. The least time that a wave takes through a whole cell.
  double
  crossing_time(const Problem          &problem,
                const Slab             &slab,
                std::span<const double> Y);
} // namespace pentaflow::inline solver
