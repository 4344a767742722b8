#pragma once

#include "newton_step.h"

namespace pentaflow::inline solver
{
  /// Collective. Improves a guess @p Y that is near the solution of a slab by
  /// plain Newton steps.
  Outcome
  solve_by_newton(NewtonStep &newton, std::span<double> Y);
} // namespace pentaflow::inline solver
