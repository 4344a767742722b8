#pragma once

#include "solver/nonlinear/newton_step.h"

namespace pentaflow::inline solver
{
  /**
   * Collective. Leads any guess @p Y to the solution of a slab by steps in
   * pseudo-time, which have a line search, and lengthen until they are
   * Newton's. Closed parts of a steady mesh keep the mass of the @p initial
   * state.
   *
   * Whenever it ends, or the observer is called, @p Y is the last accepted
   * iterate.
   */
  Outcome
  solve_by_continuation(NewtonStep             &newton,
                        std::span<const double> initial,
                        std::span<double>       Y);
} // namespace pentaflow::inline solver
