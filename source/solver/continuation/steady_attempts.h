#pragma once

#include "solver/stepping/slab_solver.h"

namespace pentaflow::inline solver
{
  /**
   * Collective. Solves a steady slab from the guess @p Y and, if that leads
   * nowhere, once more from rest. Closed parts keep the mass of the @p initial
   * state, which must last.
   *
   * If both attempts fail, the outcome and @p Y are those of the first.
   *
   * A guess that @p is_raw is no result of another run.
   */
  Outcome
  solve_steady(SlabSolver             &solver,
               const Slab             &slab,
               std::span<const double> initial,
               std::span<double>       Y,
               bool                    is_raw,
               Observer               &observer);
} // namespace pentaflow::inline solver
