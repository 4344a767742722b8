#include "steady_attempts.h"

#include <pentaflow/physics/gas_dynamics.h>
#include <pentaflow/physics/variables.h>

#include <algorithm>

#include "continuation.h"
#include "pseudo_time.h"

namespace pentaflow::inline solver
{
  namespace
  {
    void
    bring_to_rest(const Variables &variables, const std::span<double> Y)
    {
      for (std::size_t first = 0; first < Y.size(); first += variables.size())
        std::fill_n(
          &Y[first + Variables::velocity(0)], variables.dimension, 0.0);
    }

    /// With a Reynolds number of 1000 by the speed of sound, and a loose
    /// tolerance. Such a gas has no turbulent transient to get lost in, so it
    /// settles soon or never.
    Problem
    thickened(Problem problem, const Slab &slab, const FlowScales &scales)
    {
      const Gas    gas    = problem.gas;
      const double wanted = 1e-3 *
                            gas.density(scales.pressure, scales.temperature) *
                            scales.sound_speed * diameter(slab);
      problem.gas = more_viscous(
        gas, wanted / gas.viscosity(scales.pressure, scales.temperature));
      problem.tolerance            = 1e-3;
      problem.maximum_newton_steps = 50;
      return problem;
    }

    void
    add_cost(Outcome &total, const Outcome &part)
    {
      total.steps += part.steps;
      total.linear_iterations += part.linear_iterations;
    }
  } // namespace

  Outcome
  solve_steady(SlabSolver                   &solver,
               const Slab                   &slab,
               const std::span<const double> initial,
               const std::span<double>       Y,
               const bool                    is_raw,
               Observer                     &observer)
  {
    bool       wants_layers = is_raw;
    const auto attempt      = [&](SlabSolver &by) {
      by.begin(slab, initial);
      if (std::exchange(wants_layers, false))
        by.guess_layers(Y);
      return by.solve(Y, true, &observer);
    };
    const Problem      &problem = solver.problem;
    const FlowScales    scales(problem, *slab.nodes, Y);
    std::vector<double> other(Y.begin(), Y.end());
    Outcome             outcome = attempt(solver);
    // Only a limit that the user has set rules out a second attempt.
    if (!outcome.failure || getenv("XONCE") || (problem.maximum_newton_steps > 0 &&
                             outcome.steps >= problem.maximum_newton_steps))
      return outcome;

    // A stream may have held a shock far from its place.
    const Problem thick =
      problem.gas.is_viscous() ? thickened(problem, slab, scales) : problem;
    const bool is_thicker =
      thick.gas.viscosity(scales.pressure, scales.temperature) >
      problem.gas.viscosity(scales.pressure, scales.temperature);
    if (!is_thicker && scales.largest_speed == 0)
      return outcome;
    observer.note(
      is_thicker ?
        "The guess has led nowhere. The run starts again from rest, by way of "
        "a far more viscous gas." :
        "The guess has led nowhere. The run starts again from rest.");
    bring_to_rest(problem.variables(), other);
    std::ranges::swap_ranges(other, Y);

    Outcome second;
    if (is_thicker)
      {
        solver.release_matrix();
        SlabSolver thick_solver(thick, solver.effort);
        second = attempt(thick_solver);
        add_cost(outcome, second);
      }
    if (!second.failure)
      {
        second = attempt(solver);
        add_cost(outcome, second);
      }
    if (second.failure)
      {
        std::ranges::copy(other, Y.begin());
        return outcome;
      }
    observer.note("This steady state was reached from rest. If the flow has "
                  "several, it need not be the one nearest to the guess.");
    outcome.failure.reset();
    return outcome;
  }
} // namespace pentaflow::inline solver
