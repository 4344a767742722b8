#pragma once

#include "newton_step.h"

namespace pentaflow::inline solver
{
  class CoupledModels;

  /**
   * Collective. Leads a guess @p Y to the solution of a slab, and the unknowns
   * of the @p models with it, in at most @p most_steps. Where Newton's own
   * steps do not serve, they are damped by pseudo-time and a homotopy, of which
   * nothing is left in the solution.
   *
   * A steady run that @p has_near_guess, which solves a like problem, begins
   * with long steps.
   *
   * Whenever it ends, or the observer is called, @p Y is the last accepted
   * iterate.
   */
  Outcome
  solve_by_newton(NewtonStep       &newton,
                  std::span<double> Y,
                  CoupledModels    &models,
                  unsigned int      most_steps,
                  bool              has_near_guess = false);
} // namespace pentaflow::inline solver
