#include "slab_solver.h"

#include <pentaflow/base/error.h>
#include <pentaflow/base/stopwatch.h>
#include <pentaflow/physics/flow_sums.h>
#include <pentaflow/solver/unknowns.h>

#include <utility>

#include "sealed_masses.h"
#include "solver/continuation/continuation.h"
#include "solver/nonlinear/newton.h"
#include "solver/turbulence/layer_guess.h"
#include "solver/turbulence/wall_units.h"

namespace pentaflow::inline solver
{


  SlabSolver::SlabSolver(const Problem &to_solve,

                         Effort &run_effort)
    : problem(to_solve)
    , effort(run_effort)

    , linear(problem.linear)
  {
  }

  void
  SlabSolver::begin(const Slab &slab, const std::span<const double> Y_before)
  {
    const Stopwatch stopwatch(effort.slab_seconds);
    if (!equations || equations->revision != slab.revision)
      {
        // Two matrices at once would double the memory.
        equations.reset();
        equations = std::make_unique<SlabEquations>(problem, slab);
        linear.attach(equations->jacobian);
      }
    equations->begin(slab, Y_before);
    before = Y_before;
  }

  void
  SlabSolver::guess_layers(const std::span<double> Y) const
  {
    guess_boundary_layers(*equations, Y);
  }

  void
  SlabSolver::predict(const std::span<double> Y) const
  {
    predictor.predict(problem, *equations->slab, Y);
  }

  void
  SlabSolver::couple(Observer &observer)
  {
    partners.survey(*equations, before, observer);
  }

  Outcome
  SlabSolver::solve(const std::span<double> Y,
                    const bool              with_pseudo_time,
                    Observer               *observer)
  {
    NewtonStep newton(*equations, linear, effort, observer);
    was_plain_newton = !with_pseudo_time;
    if (with_pseudo_time)
      {
        Outcome outcome = solve_by_continuation(newton, before, Y);
        equations->age.discard();
        if (outcome.failure || partners.empty())
          return outcome;

        // That was for the partners as they were guessed.
        newton.outcome = {};
      }
    else
      equations->guard.resume(*equations->slab->nodes, before);

    const auto guesses = partners.remember();
    Outcome    outcome = solve_by_newton(newton, Y, partners);
    if (outcome.failure)
      {
        equations->age.discard();
        for (const auto &[unknown, guess] : guesses)
          *unknown = guess;
        partners.show(*equations);
      }
    else if (!partners.empty())
      balance_sealed_masses(newton, Y);
    return outcome;
  }

  void
  SlabSolver::keep(const std::span<const double> Y)
  {
    if (!was_plain_newton)
      return;
    equations->guard.keep();
    predictor.learn(problem, *equations->slab, before, Y);
  }

  void
  SlabSolver::report(const std::span<const double> Y,
                     const Snapshot               &top,
                     const Outcome                &outcome,
                     Observer                     &observer)
  {
    const Slab       &slab   = *equations->slab;
    const auto       &shares = equations->boundary.shares;
    std::vector<Flow> passed;
    {
      const Stopwatch stopwatch(effort.assembly_seconds);
      passed = equations->flows(
        Y, equations->least_speed(FlowScales(problem, *slab.nodes, Y)));
    }

    const double      duration = slab.cell_type == Slab::Cells::steady ?
                                   1 :
                                   slab.end_time - slab.start_time;
    std::vector<Flow> means(slab.boundary_names.size());
    for (std::size_t s = 0; s < shares.size(); ++s)
      add_flow(means[shares[s].boundary], 1 / duration, passed[s]);
    slab.nodes->communicator().sum(as_doubles(means));
    for (Flow &flow : means)
      sum_over_turn(flow, slab.coordinates);

    const auto densities = [&](const unsigned int boundary) {
      std::vector<Flow> at_nodes(slab.nodes->size());
      for (std::size_t s = 0; s < shares.size(); ++s)
        if (shares[s].boundary == boundary && shares[s].area > 0)
          add_flow(at_nodes[shares[s].node], 1 / shares[s].area, passed[s]);
      slab.nodes->update_ghosts(as_doubles(at_nodes), flow_size);
      distribute(slab, as_doubles(at_nodes), flow_size);
      return at_nodes;
    };
    if (equations->guard.is_on() && !std::exchange(has_told_of_guard, true))
      observer.note(concatenate(
        "From time ",
        slab.start_time,
        ", first-order diffusion is added wherever the pressure or "
        "the temperature would else turn negative, or not settle."));
    std::function<std::vector<double>(unsigned int)> y_plus;
    if (problem.scheme.turbulence.is_on)
      y_plus = [&](const unsigned int boundary) {
        return wall_units(*equations, Y, passed, boundary);
      };

    if (y_plus && !has_told_of_height)
      if (const std::string advice = advise_wall_law(*equations, Y, passed);
          !advice.empty())
        {
          has_told_of_height = true;
          observer.note(advice);
        }

    Snapshot parted;
    if (problem.scheme.turbulence.is_on)
      set_unknowns(parted, problem.variables(), {Y.begin(), Y.end()});
    observer.solved({slab,
                     problem.scheme.turbulence.is_on ? parted.values : Y,
                     top,
                     means,
                     densities,
                     outcome.steps,
                     outcome.linear_iterations,
                     parted.eddies,
                     equations->distances,
                     y_plus});
  }
} // namespace pentaflow::inline solver
