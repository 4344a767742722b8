#include <pentaflow/base/error.h>
#include <pentaflow/base/stopwatch.h>
#include <pentaflow/physics/padded.h>
#include <pentaflow/slab/transfer.h>
#include <pentaflow/solver/axis.h>
#include <pentaflow/solver/march.h>
#include <pentaflow/solver/unknowns.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "gas_range.h"
#include "solver/assembly/places.h"
#include "solver/continuation/steady_attempts.h"
#include "solver/turbulence/wall_distances.h"

namespace pentaflow::inline solver
{
  namespace
  {
    class SlabMarch : public March
    {
    public:
      SlabMarch(const Problem &to_solve,
                InitialState   initial_state,
                SlabBuilder   &slab_builder,
                Observer      &listener,
                Front         &run_front,
                Effort        &run_effort)
        : problem(to_solve)
        , n(problem.variables().size())
        , builder(slab_builder)
        , observer(listener)
        , front(run_front)
        , state(front.state)
        , effort(run_effort)
        , solver(problem, effort)
        , steps(builder.time_levels(), builder.can_shorten())
        , initial(std::move(initial_state))
        , is_resumed(!initial)
        , has_started(front.is_top)
      {
        if (front.is_top)
          steps.resume_after(front.slab);
      }

      void
      advance() override
      {
        if (!std::exchange(has_started, true))
          start();
        while (!try_slab(steps.next()))
          steps.shorten();
        steps.accept();
      }

    private:
      void
      start()
      {
        // Only the bottom matters here, so a motion that inverts the slab can
        // wait.
        StepController trial = steps;
        while (!build(trial))
          trial.shorten();
        front.slab = trial.next();
        if (initial)
          {
            state.slice = slice_at(*slab, front.slab.start_time);
            set_unknowns(
              state, problem.variables(), initial(state.slice.points));
            if (problem.scheme.turbulence.is_on &&
                slab->cell_type != Slab::Cells::steady)
              state.wall_distances = state.slice.interpolate(
                wall_distances(*slab,
                               problem.conditions.match(slab->boundary_names)),
                1);
            if (slab->unstructured &&
                !slab->nodes->communicator().any(!slab->bottom.empty()))
              guess_without_bottom();
            if (slab->cell_type != Slab::Cells::steady)
              observer.started(state);
            initial = nullptr;
          }

        if (builder.is_adaptive() && !solve(true).failure)
          adapt();
      }

      /// A slab that grows from a point has no state before it. Its boundaries
      /// decide all, and the initial condition is a mere guess.
      void
      guess_without_bottom()
      {
        first_guess = at_nodes(initial);
      }

      std::vector<double>
      at_nodes(const InitialState &fields) const
      {
        std::vector<double> values = fields(node_places(*slab));
        slab->nodes->update_ghosts(values, n);
        return values;
      }

      /// Returns false if a shorter slab is worth a try.
      bool
      build(const StepController &controller)
      {
        const SlabPlace place = controller.next();
        const Stopwatch stopwatch(effort.slab_seconds);
        try
          {
            slab =
              &builder.build(place.index, place.start_time, place.end_time);
            check_axis(
              problem,
              *slab,
              std::exchange(has_built, true) ?
                Notes() :
                [this](const std::string &text) { observer.note(text); });
            return true;
          }
        catch (const Error &error)
          {
            if (error.status != ExitStatus::solver_failed ||
                !controller.may_shorten())
              throw;
            return false;
          }
      }

      /// Returns false if a shorter slab is worth a try.
      bool
      try_slab(const SlabPlace &place)
      {
        if (!build(steps))
          return false;
        Outcome outcome = solve(steps.may_shorten());
        // A long slab may overshoot the gas's range, where short ones do not.
        if (const std::string fault = range_fault(problem, *slab, Y);
            !fault.empty())
          {
            if (!steps.may_shorten())
              throw solver_error(
                outcome.failure ?
                  *outcome.failure +
                    " The last iterate has left the gas's range. " :
                  "",
                fault);
            outcome.failure = outcome.failure.value_or(fault);
          }

        if (!outcome.failure)
          accept(place, outcome);
        else if (!steps.may_shorten())
          throw solver_error(*outcome.failure, " ", remedy());
        else if (place.halvings == 0)
          observer.note(concatenate("The slab from time ",
                                    place.start_time,
                                    " is tried again in shorter ones. ",
                                    *outcome.failure));
        return !outcome.failure;
      }

      std::string
      remedy() const
      {
        if (slab->cell_type != Slab::Cells::steady)
          return "Check the conditions there, or try a finer mesh.";
        return "Check the conditions and the mesh there. If they are right, "
               "the flow may have no steady state: follow it in time with "
               "Method = "
               "FST.";
      }

      /// Pseudo-time is the last resort of a slab, unless it @p
      /// has_alternative.
      Outcome
      solve(const bool has_alternative)
      {
        {
          const Stopwatch stopwatch(effort.slab_seconds);
          Y_before =
            first_guess ?
              *std::exchange(first_guess, {}) :
              carry_over(state.slice,
                         unknowns_of(state),
                         n,
                         *slab,
                         [&](const std::string &text) { observer.note(text); });
        }
        Y                    = Y_before;
        const bool is_steady = slab->cell_type == Slab::Cells::steady;
        // A resumed run has a better guess, but the mass is the user's to say.
        if (is_steady && is_resumed && problem.initial.folder.empty())
          Y_before = at_nodes(initial_fields(problem));
        if (is_steady)
          return settle();
        solver.begin(*slab, Y_before);
        Outcome outcome = solver.solve(Y, false, &observer);
        if (outcome.failure && !has_alternative)
          {
            Y       = Y_before;
            outcome = solver.solve(Y, true, &observer);
          }
        return outcome;
      }

      void
      take_solution()
      {
        set_unknowns(state, problem.variables(), state.slice.interpolate(Y, n));
      }

      Outcome
      settle()
      {
        try
          {
            Outcome outcome =
              solve_steady(solver,
                           *slab,
                           Y_before,
                           Y,
                           !is_resumed && problem.initial.folder.empty(),
                           observer);
            take_solution();
            return outcome;
          }
        catch (...)
          {
            take_solution();
            throw;
          }
      }

      void
      accept(const SlabPlace &place, const Outcome &outcome)
      {
        {
          const Stopwatch stopwatch(effort.slab_seconds);
          state.slice = slice_at(*slab, slab->end_time);
          take_solution();
          if (problem.scheme.turbulence.is_on)
            state.wall_distances =
              state.slice.interpolate(solver.distances(), 1);
        }
        front.slab   = place;
        front.is_top = true;
        if (builder.is_adaptive())
          adapt();
        solver.report(Y, state, outcome, observer);
      }

      void
      adapt()
      {
        const Stopwatch     stopwatch(effort.slab_seconds);
        std::vector<double> sound_speeds(slab->nodes->size());
        for (std::size_t node = 0; node < sound_speeds.size(); ++node)
          sound_speeds[node] =
            sound_speed(problem.gas, padded(Y, node, problem.variables()));
        Snapshot parted;
        set_unknowns(parted, problem.variables(), Y);
        builder.adapt({parted.values, sound_speeds});
      }

      const Problem &problem;
      unsigned int   n;
      SlabBuilder   &builder;
      Observer      &observer;
      Front         &front;
      Snapshot      &state;
      Effort        &effort;
      SlabSolver     solver;
      StepController steps;
      InitialState   initial;
      bool           is_resumed;
      bool           has_started;
      bool           has_built = false;


      const Slab                        *slab = nullptr;
      std::optional<std::vector<double>> first_guess;
      std::vector<double>                Y_before;
      std::vector<double>                Y;
    };
  } // namespace

  std::unique_ptr<March>
  March::create(const Problem &problem,
                InitialState   initial,
                SlabBuilder   &builder,
                Observer      &observer,
                Front         &front,
                Effort        &effort)
  {
    return std::make_unique<SlabMarch>(
      problem, std::move(initial), builder, observer, front, effort);
  }
} // namespace pentaflow::inline solver
