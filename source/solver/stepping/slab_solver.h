#pragma once

#include "predictor.h"
#include "solver/nonlinear/newton_step.h"

namespace pentaflow::inline solver
{
  /// Solves one slab after another, and keeps what it can from each for the
  /// next. All functions are collective.
  class SlabSolver
  {
  public:
    SlabSolver(const Problem &to_solve, Effort &run_effort);

    /// Starts on a slab. @p Y_before is Y^- at the nodes of its bottom. Both
    /// must last.
    void
    begin(const Slab &slab, std::span<const double> Y_before);

    /// See guess_boundary_layers().
    void
    guess_layers(std::span<double> Y) const;

    /// Improves the guess @p Y, with or without continuation in pseudo-time.
    Outcome
    solve(std::span<double> Y, bool with_pseudo_time, Observer *observer);

    /// Tells @p observer of the solution @p Y and of what passes the
    /// boundaries.
    void
    report(std::span<const double> Y,
           const Snapshot         &top,
           const Outcome          &outcome,
           Observer               &observer);

    /// Of the slab's nodes from the walls, in a turbulent flow.
    std::span<const double>
    distances() const
    {
      return equations->distances;
    }

    /// Frees its memory, until the next begin().
    void
    release_matrix()
    {
      equations.reset();
    }

    const Problem &problem;
    Effort        &effort;

  private:
    std::unique_ptr<SlabEquations> equations;
    LinearSolver                   linear;
    Predictor                      predictor;
    std::span<const double>        before;
    bool                           has_told_of_guard  = false;
    bool                           has_told_of_height = false;
  };
} // namespace pentaflow::inline solver
