#include "newton.h"

#include <pentaflow/base/error.h>
#include <pentaflow/base/stopwatch.h>

#include <algorithm>

#include "diagnosis.h"
#include "unknowns.h"

namespace pentaflow
{
  namespace
  {
    /// Relative changes below this are round-off.
    constexpr double round_off = 1e-13;

    /// How much of its p or T a node may lose, and gain, in one step.
    constexpr double largest_loss = 0.6;
    constexpr double largest_gain = 3;

    double
    allowed_fraction(const double relative_change)
    {
      return 1 / std::max({1.0,
                           -relative_change / largest_loss,
                           relative_change / largest_gain});
    }
  } // namespace

  Newton::Newton(SlabEquations &slab_equations,
                 LinearSolver  &linear_solver,
                 Effort        &run_effort,
                 Observer      *listener)
    : equations(slab_equations)
    , linear(linear_solver)
    , effort(run_effort)
    , observer(listener)
    , problem(equations.problem)
    , slab(*equations.slab)
    , dimension(slab.dimension)
    , n(dimension + 2)
    , update(equations.residual.size())
  {
  }

  double
  Newton::least_speed(const Problem    &problem,
                      const Slab       &slab,
                      const FlowScales &scales)
  {
    if (slab.cell_type != Slab::Cells::steady || problem.gas.is_viscous())
      return 0;
    return std::max(0.01 * scales.largest_speed, 1e-6 * scales.sound_speed);
  }

  bool
  Newton::find_update(const std::span<const double> Y,
                      const FlowScales             &scales,
                      const PseudoTime             &pseudo_time)
  {
    {
      const Stopwatch stopwatch(effort.assembly_seconds);
      request.least_speed   = least_speed(problem, slab, scales);
      request.inverse_cfl   = pseudo_time.inverse_cfl();
      request.with_jacobian = request.capturing_relaxation > 0 ||
                              !equations.age.serves_at(problem.gas, slab, Y);
      equations.assemble(Y, request);
    }

    const Stopwatch stopwatch(effort.solve_seconds);
    if (request.with_jacobian)
      {
        equations.scaling.scale_jacobian(equations.jacobian, scales);
        linear.matrix_changed();
        equations.age.assembled_at(Y);
      }
    equations.scaling.scale_residual(equations.residual);

    // Steps in pseudo-time only lead the way, and need not be accurate.
    const double linear_tolerance = pseudo_time.has_faded() ? 1e-3 : 0.05;
    const auto [iterations, reduction] =
      linear.solve(update, equations.residual, linear_tolerance);
    equations.scaling.unscale(update, n);

    ++outcome.steps;
    ++effort.newton_iterations;
    outcome.linear_iterations += iterations;
    effort.linear_iterations += iterations;
    const bool is_solved = reduction < 0.1;
    if (!is_solved || !pseudo_time.has_faded())
      equations.age.discard();
    return is_solved;
  }

  Newton::Step
  Newton::apply_update(const std::span<double> Y, const FlowScales &scales)
  {
    const Vector<5> sizes = scales.of_unknowns(round_off / problem.tolerance);
    const Vector<5> magnitudes              = scales.of_unknowns(1);
    Vector<4>       largest                 = {};
    auto &[error, noise, change, held_back] = largest;
    for (Index node = 0; node < slab.nodes->size(); ++node)
      {
        const Vector<5> values = padded(Y, node, dimension);
        const Vector<5> step   = padded(update, node, dimension);
        for (std::size_t k = 0; k < 5; ++k)
          {
            error = std::max(
              error, std::abs(step[k]) / (k == 4 ? values[4] : sizes[k]));
            noise = std::max(noise, std::abs(step[k]) / magnitudes[k]);
          }
        const double dp = step[0] / values[0];
        const double dT = step[4] / values[4];
        change          = std::max({change, -dp, -dT, 0.4 * dp, 0.4 * dT});
        equations.guard.observe(node, std::min(dp, dT) < -1);

        // Node by node: damping the whole step for one node's sake stalls.
        const double fraction =
          std::min(allowed_fraction(dp), allowed_fraction(dT));
        held_back = std::max(held_back, 1 - fraction);
        for (std::size_t k = 0; k < n; ++k)
          Y[node * n + k] += fraction * update[node * n + k];
      }
    slab.nodes->communicator().max(largest);
    equations.impose(Y);
    return {error / problem.tolerance, noise, change, held_back > 0};
  }

  bool
  Newton::has_converged(const Step       &step,
                        const Step       &last,
                        const PseudoTime &pseudo_time)
  {
    // Longer steps would only amplify the round-off, where gas at rest leaves
    // the Jacobian singular.
    if (step.noise < round_off)
      return true;
    if (step.limited || !pseudo_time.has_faded())
      return false;
    const double ratio = last.error > 0 ? step.error / last.error : 0.5;
    if (ratio > 0.5 && step.noise < 100 * round_off)
      return true;
    if (ratio >= 1 && pseudo_time.is_growing())
      return step.error < 0.01;

    // The next contraction may be slower than a lucky last one, since tau is
    // frozen.
    const double contraction = std::clamp(ratio, 0.01, 0.9);
    return step.error * contraction / (1 - contraction) < 1;
  }

  void
  Newton::relax_capturing(const Step &step, const PseudoTime &pseudo_time)
  {
    if (request.capturing_relaxation == 0)
      return;
    if (const double inverse_cfl = pseudo_time.inverse_cfl(); inverse_cfl > 0)
      request.capturing_relaxation =
        inverse_cfl < 1e-3 && step.change < 0.01 ? 0 : 0.5;
    else if (outcome.steps >= 3)
      request.capturing_relaxation = 0;
  }

  Newton::Outcome
  Newton::solve(const std::span<double> Y, const bool with_pseudo_time)
  {
    const unsigned int usual_limit = with_pseudo_time ? 500 : 30;
    const unsigned int most_steps  = problem.maximum_newton_steps > 0 ?
                                       problem.maximum_newton_steps :
                                       usual_limit;
    outcome                        = {};
    request.capturing_relaxation   = problem.scheme.shock_capturing ? 1 : 0;
    equations.guard.reset(slab.nodes->size());
    equations.impose(Y);
    PseudoTime pseudo_time(with_pseudo_time);

    Step last;
    while (true)
      {
        const FlowScales scales(problem.gas, *slab.nodes, Y, dimension);
        const auto       fail = [&](const std::string &what) {
          outcome.failure =
            what + " " + worst_place(equations, Y, update, scales.sound_speed);
          return outcome;
        };
        if (outcome.steps >= most_steps)
          return fail(concatenate(
            "Newton's method did not converge in ", most_steps, " steps."));
        if (!find_update(Y, scales, pseudo_time))
          {
            if (!request.with_jacobian || pseudo_time.retreat())
              continue;
            return fail(
              "A linear system of Newton's method could not be solved.");
          }

        const Step step = apply_update(Y, scales);
        if (observer != nullptr)
          observer->iterated(outcome.steps, step.error * problem.tolerance);
        if (!with_pseudo_time && last.noise > 0 &&
            step.noise > std::max(1.0, 2 * last.noise))
          return fail("Newton's method diverged.");
        if (!pseudo_time.has_faded())
          equations.guard.relax();
        if (equations.guard.settle(*slab.nodes))
          equations.age.discard();
        else if (has_converged(step, last, pseudo_time))
          return outcome;

        if (!request.with_jacobian && last.error > 0)
          equations.age.judge(step.error / last.error);
        // A slow flow can change entirely while its Mach number hardly does.
        if (step.error * problem.tolerance > 0.3)
          equations.age.discard();
        relax_capturing(step, pseudo_time);
        pseudo_time.advance(step.change);
        last = step;
      }
  }
} // namespace pentaflow
