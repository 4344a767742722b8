#include "newton.h"

#include <pentaflow/base/error.h>
#include <pentaflow/base/stopwatch.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>

#include "pseudo_time.h"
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
    , row_scales(update.size())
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

  void
  Newton::scale_jacobian(const FlowScales &scales)
  {
    const Vector<5> sizes = scales.of_unknowns(1e-6);
    for (unsigned int k = 0; k < n; ++k)
      column_scales[k] = sizes[padded_index(k, dimension)];

    BlockMatrix &matrix = equations.jacobian;
    for (Index node = 0; node < slab.nodes->size(); ++node)
      {
        if (!slab.nodes->is_owned(node))
          continue;
        const double *diagonal =
          matrix.block(matrix.sparsity.position(node, node));
        Vector<25> factors;
        for (std::size_t row = 0; row < n; ++row)
          {
            double largest = 0;
            for (std::size_t k = 0; k < n; ++k)
              largest = std::max(
                largest, std::abs(diagonal[k * n + row]) * column_scales[k]);
            row_scales[node * n + row] = 1 / largest;
            for (std::size_t k = 0; k < n; ++k)
              factors[k * n + row] = column_scales[k] / largest;
          }
        for (std::size_t position = matrix.sparsity.row_starts[node];
             position < matrix.sparsity.row_starts[node + 1];
             ++position)
          {
            double *block = matrix.block(position);
            for (std::size_t entry = 0; entry < n * n; ++entry)
              block[entry] *= factors[entry];
          }
      }
  }

  bool
  Newton::find_update(const std::span<const double> Y,
                      const FlowScales             &scales,
                      const SlabEquations::Request &request,
                      const double                  linear_tolerance)
  {
    {
      const Stopwatch stopwatch(effort.assembly_seconds);
      equations.assemble(Y, request);
    }
    const Stopwatch stopwatch(effort.solve_seconds);
    if (request.with_jacobian)
      {
        scale_jacobian(scales);
        linear.matrix_changed();
      }
    for (std::size_t i = 0; i < update.size(); ++i)
      equations.residual[i] *= -row_scales[i];
    const auto [iterations, reduction] =
      linear.solve(update, equations.residual, linear_tolerance);
    for (std::size_t first = 0; first < update.size(); first += n)
      for (std::size_t k = 0; k < n; ++k)
        update[first + k] *= column_scales[k];

    ++outcome.steps;
    ++effort.newton_iterations;
    outcome.linear_iterations += iterations;
    effort.linear_iterations += iterations;
    if (getenv("PF_DEBUG") && slab.nodes->communicator().is_root())
      printf("  lin %u %.1e jac %d cfl %.1e",
             iterations,
             reduction,
             request.with_jacobian,
             1 / request.inverse_cfl);
    return reduction < std::max(0.1, 2 * linear_tolerance);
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
        change = std::max({change,
                           std::abs(step[0]) / values[0],
                           std::abs(step[4]) / values[4]});

        // Node by node: damping the whole step for one node's sake stalls.
        const double fraction = std::min(allowed_fraction(step[0] / values[0]),
                                         allowed_fraction(step[4] / values[4]));
        held_back             = std::max(held_back, 1 - fraction);
        equations.guard.observe(node,
                                step[0] < -values[0] || step[4] < -values[4]);
        for (std::size_t k = 0; k < n; ++k)
          Y[node * n + k] += fraction * update[node * n + k];
      }
    slab.nodes->communicator().max(largest);
    equations.impose(Y);
    if (getenv("PF_DEBUG") && slab.nodes->communicator().is_root())
      printf(" err %.1e noise %.1e change %.1e\n", error, noise, change);
    return {error / problem.tolerance, noise, change, held_back > 0};
  }

  std::string
  Newton::worst_place(const std::span<const double> Y,
                      const FlowScales             &scales) const
  {
    double       worst   = -1;
    Index        point   = 0;
    unsigned int unknown = 0;
    for (Index candidate = 0; candidate < slab.points.size(); ++candidate)
      if (const Index node = slab.node_of_point[candidate];
          slab.nodes->is_owned(node))
        for (unsigned int k = 0; k < n; ++k)
          {
            const double scale =
              k == 0 || k + 1 == n ? Y[node * n + k] : scales.sound_speed;
            const double size = std::abs(update[node * n + k]) / scale;
            const bool   is_broken =
              !std::isfinite(equations.residual[node * n + k]);
            if (is_broken || size > worst)
              std::tie(worst, point, unknown) =
                std::tuple(is_broken ? HUGE_VAL : size, candidate, k);
          }

    std::string text;
    if (worst >= 0)
      {
        const Index node = slab.node_of_point[point];
        text             = concatenate("The worst is the ",
                           unknown == 0 ?
                                         "pressure" :
                                         (unknown + 1 == n ? "temperature" : "velocity"),
                           ", ",
                           Y[node * n + unknown],
                           " at ",
                           to_string(slab.points[point], dimension));
        text += slab.cell_type == Slab::Cells::steady ?
                  "." :
                  concatenate(" and time ", slab.points[point][time_axis], ".");
        for (const auto &share : equations.boundary.shares)
          if (share.node == node && share.imposes[0] && share.imposes[4] &&
              share.imposes.count() < n)
            text += " That is on the inlet '" +
                    slab.boundary_names[share.boundary] +
                    "', whose static pressure lets a jet feed itself: try Type "
                    "= reservoir.";
      }
    const Communicator &communicator = slab.nodes->communicator();
    const bool          is_worst     = communicator.max(worst) == worst;
    return communicator.broadcast(
      text,
      static_cast<int>(communicator.max(is_worst ? communicator.rank() : 0)));
  }

  Newton::Outcome
  Newton::solve(const std::span<double> Y, const bool with_pseudo_time)
  {
    const unsigned int most_steps = problem.maximum_newton_steps > 0 ?
                                      problem.maximum_newton_steps :
                                      (with_pseudo_time ? 400 : 30);
    outcome                       = {};
    equations.guard.reset(slab.nodes->size());
    equations.impose(Y);
    PseudoTime             pseudo_time;
    SlabEquations::Request request;
    request.capturing_relaxation = problem.scheme.shock_capturing ? 1 : 0;
    double last_error            = 0;

    while (true)
      {
        const FlowScales scales(problem.gas, *slab.nodes, Y, dimension);
        const auto       fail = [&](const std::string &what) {
          outcome.failure = what + " " + worst_place(Y, scales);
          return outcome;
        };
        if (outcome.steps >= most_steps)
          return fail(concatenate(
            "Newton's method did not converge in ", most_steps, " steps."));

        request.least_speed = least_speed(problem, slab, scales);
        request.inverse_cfl = with_pseudo_time ? 1 / pseudo_time.cfl() : 0;
        if (!find_update(Y, scales, request, 1e-3))
          {
            if (with_pseudo_time && pseudo_time.retreat())
              continue;
            return fail(
              "A linear system of Newton's method could not be solved.");
          }
        const Step step = apply_update(Y, scales);
        if (with_pseudo_time && !pseudo_time.has_faded())
          equations.guard.relax();
        const bool equations_changed = equations.guard.settle(*slab.nodes);
        if (observer != nullptr)
          observer->iterated(outcome.steps, step.error * problem.tolerance);

        const double contraction = last_error > 0 ? step.error / last_error : 1;
        const double error_left =
          step.error *
          std::clamp(contraction / (1 - std::min(contraction, 0.5)), 0.01, 1.0);
        const bool is_noise =
          step.noise < round_off ||
          (step.noise < 100 * round_off && last_error > 0 && contraction > 0.5);
        if (is_noise ||
            (error_left < 1 && !step.limited && !equations_changed &&
             (!with_pseudo_time || pseudo_time.has_faded())))
          return outcome;
        last_error = step.error;

        if (with_pseudo_time)
          {
            if (request.capturing_relaxation > 0)
              request.capturing_relaxation =
                pseudo_time.cfl() > 1000 && step.change < 0.01 ? 0 : 0.5;
            pseudo_time.advance(step.change);
          }
        else if (outcome.steps >= 3)
          request.capturing_relaxation = 0;
      }
  }
} // namespace pentaflow
