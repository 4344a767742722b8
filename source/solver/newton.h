#pragma once

#include <optional>
#include <string>

#include "flow_scales.h"
#include "pseudo_time.h"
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
      double error = 0;

      /// Relative to p, c and T; near machine precision, nothing is left to
      /// gain.
      double noise = 0;

      /// The largest relative loss of p or T. Gains are less dangerous, and
      /// count less.
      double change = 0;

      /// Positivity held it back somewhere.
      bool limited = false;
    };

    /// Fills `update`. Returns whether the linear solver got anywhere.
    bool
    find_update(std::span<const double> Y,
                const FlowScales       &scales,
                const PseudoTime       &pseudo_time);

    Step
    apply_update(std::span<double> Y, const FlowScales &scales);

    /// Judges by the error left: the update, or what its contraction promises.
    static bool
    has_converged(const Step       &step,
                  const Step       &last,
                  const PseudoTime &pseudo_time);

    /// The rate of the shock capturing follows the first steps, and is then
    /// frozen.
    void
    relax_capturing(const Step &step, const PseudoTime &pseudo_time);

    SlabEquations &equations;
    LinearSolver  &linear;
    Effort        &effort;
    Observer      *observer;
    const Problem &problem;
    const Slab    &slab;
    unsigned int   dimension;
    std::size_t    n;

    Outcome                outcome;
    SlabEquations::Request request;
    std::vector<double>    update;
  };
} // namespace pentaflow
