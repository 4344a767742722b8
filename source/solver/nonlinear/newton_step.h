#pragma once

#include <optional>
#include <string>

#include "flow_scales.h"
#include "solver/assembly/slab_equations.h"

namespace pentaflow::inline solver
{
  /// How an attempt to solve a slab has ended.
  struct Outcome
  {
    unsigned int steps             = 0;
    unsigned int linear_iterations = 0;

    /// If it failed: what went wrong, where and when.
    std::optional<std::string> failure;
  };

  /// The size of an update.
  struct StepSize
  {
    /// Relative changes below this are round-off.
    static constexpr double round_off = 1e-13;

    /// So are those below this that no longer shrink.
    static constexpr double noise_floor = 100 * round_off;

    /// Judges by the error left: the update, or what its contraction since the
    /// @p last one promises.
    bool
    has_converged(const StepSize &last) const;

    /// By the flow's own scales, and the same in units of the tolerance.
    double relative = 0;
    double error    = 0;

    /// Relative to p, c and T; near machine precision, nothing is left to gain.
    double noise = 0;

    /// The largest relative loss of p or T. Gains are less dangerous, and count
    /// less.
    double change = 0;

    /// Whether it was cut short at a wall, where it would have reversed the
    /// slip.
    bool stops_slip = false;
  };

  /// What came of a step's line search.
  struct Trial
  {
    /// Of the whole update. Empty if its linear system could not be solved.
    std::optional<StepSize> size;

    /// The part of it that was taken; 0 if none serves.
    double length = 0;

    /// The residual that this left in the step's own implicit equation,
    /// relative to that before it; 0 if it was not tested.
    double mismatch = 0;

    /// Whether the equations hold that residual, scaled.
    bool has_residual = false;
  };

  /// Takes and counts the steps of one attempt, with or without pseudo-time.
  /// All functions are collective.
  class NewtonStep
  {
  public:
    /// @p listener, if not null, hears of each step.
    NewtonStep(SlabEquations &slab_equations,
               LinearSolver  &linear_solver,
               Effort        &run_effort,
               Observer      *listener);

    /// Fills the residual, and the Jacobian if asked.
    void
    assemble(std::span<const double> Y, const SlabEquations::Request &request);

    /// See SlabEquations::flows(). For an unsteady slab.
    std::vector<Flow>
    flows(std::span<const double> Y);

    /// Scales what assemble() has filled at @p Y.
    void
    scale(std::span<const double> Y,
          const FlowScales       &scales,
          bool                    with_jacobian);

    /// Solves for the update. Returns whether the linear solver got anywhere.
    bool
    find(double linear_tolerance, const FarCoupling &coupling);

    /// Adds as much of the update as keeps p and T positive.
    StepSize
    apply(std::span<double> Y, const FlowScales &scales);

    /// The update that the last Jacobian makes of the present scaled residual.
    /// Empty if there is none.
    std::vector<double>
    second_update(const FarCoupling &coupling, double tolerance = 0.01);

    void
    note(const std::string &message);

    /// Tells the observer. Without a @p size, no update was found. A steady run
    /// gives the iterate @p Y.
    void
    report(const std::optional<StepSize> &size,
           double                         residual,
           double                         cfl,
           bool                           is_accepted,
           std::span<const double>        Y);

    /// The outcome, with @p what went wrong and the worst place.
    Outcome
    fail(const std::string      &what,
         std::span<const double> Y,
         const FlowScales       &scales);

    SlabEquations      &equations;
    Outcome             outcome;
    std::vector<double> update;

    /// The norm of the scaled right-hand side of the last scale().
    double residual_norm = 0;

  private:
    /// It leaves the residual as it is.
    std::vector<Flow>
    steady_flows(std::span<const double> Y);

    void
    count(unsigned int linear_iterations);

    LinearSolver  &linear;
    Effort        &effort;
    Observer      *observer;
    const Problem &problem;
    const Slab    &slab;
    Variables      variables;
    std::size_t    n;

    unsigned int last_linear_iterations = 0;
    double       first_residual         = 0;
  };
} // namespace pentaflow::inline solver
