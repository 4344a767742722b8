#pragma once

#include <optional>
#include <string>

#include "flow_scales.h"
#include "slab_equations.h"

namespace pentaflow
{
  /// Newton's method for the equations of a slab. All functions are collective.
  class Newton
  {
  public:
    struct Outcome
    {
      unsigned int steps             = 0;
      unsigned int linear_iterations = 0;

      /// If it failed: what went wrong, where and when.
      std::optional<std::string> failure;
    };

    /// @p observer, if not null, hears of each step.
    Newton(SlabEquations &slab_equations,
           LinearSolver  &linear_solver,
           Effort        &run_effort,
           Observer      *listener);

    /// Improves the guess @p Y, with or without continuation in pseudo-time.
    Outcome
    solve(std::span<double> Y, bool with_pseudo_time);

    /// See Tau.
    static double
    least_speed(const Problem    &problem,
                const Slab       &slab,
                const FlowScales &scales);

  private:
    /// The size of an update.
    struct Step
    {
      /// In units of the tolerance.
      double error;

      /// Relative to p, c and T; near machine precision, nothing is left to
      /// gain.
      double noise;

      /// The largest relative change of p or T.
      double change;

      /// Positivity held it back somewhere.
      bool limited;
    };

    /// Fills `update`. Returns whether the linear solver got anywhere.
    bool
    find_update(std::span<const double>       Y,
                const FlowScales             &scales,
                const SlabEquations::Request &request,
                double                        linear_tolerance);

    /// Brings the Jacobian's rows and columns to order one.
    void
    scale_jacobian(const FlowScales &scales);

    Step
    apply_update(std::span<double> Y, const FlowScales &scales);

    /// Names the unknown that the last update changed most.
    std::string
    worst_place(std::span<const double> Y, const FlowScales &scales) const;

    SlabEquations &equations;
    LinearSolver  &linear;
    Effort        &effort;
    Observer      *observer;
    const Problem &problem;
    const Slab    &slab;
    unsigned int   dimension;
    std::size_t    n;

    Outcome             outcome;
    std::vector<double> update;
    std::vector<double> row_scales;
    Vector<5>           column_scales = {};
  };
} // namespace pentaflow
