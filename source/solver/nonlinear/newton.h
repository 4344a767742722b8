#pragma once

#include "newton_step.h"

namespace pentaflow::inline solver
{
  class Partners;

  /// Collective. Improves a guess @p Y that is near the solution of a slab by
  /// plain Newton steps, and the unknowns of the @p partners with it.
  Outcome
  solve_by_newton(NewtonStep &newton, std::span<double> Y, Partners &partners);
} // namespace pentaflow::inline solver
