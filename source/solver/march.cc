#include <pentaflow/base/error.h>
#include <pentaflow/base/stopwatch.h>
#include <pentaflow/slab/transfer.h>
#include <pentaflow/solver/march.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "steady_attempts.h"

namespace pentaflow
{
  namespace
  {
    std::array<SlabPlace, 2>
    halves(const SlabPlace &whole)
    {
      const double middle = (whole.start_time + whole.end_time) / 2;
      return {{{whole.index, whole.halvings + 1, whole.start_time, middle},
               {whole.index, whole.halvings + 1, middle, whole.end_time}}};
    }

    class March
    {
    public:
      March(const Problem &to_solve,
            SlabBuilder   &slab_builder,
            Observer      &listener,
            Front         &run_front,
            Effort        &run_effort)
        : problem(to_solve)
        , n(problem.dimension + 2)
        , builder(slab_builder)
        , observer(listener)
        , front(run_front)
        , state(front.state)
        , effort(run_effort)
        , solver(problem, effort)
      {
      }

      void
      run(const InitialState &initial)
      {
        const std::vector<double> levels = builder.time_levels();
        unsigned int              index  = 0;
        is_resumed                       = !initial;
        if (front.is_top)
          {
            while (levels.at(index + 1) <=
                   front.time() + front.time_tolerance())
              ++index;
            complete({index, 0, levels[index], levels[index + 1]});
            ++index;
          }
        else
          start(initial, {0, 0, levels[0], levels[1]});
        for (; index + 1 < levels.size(); ++index)
          advance({index, 0, levels[index], levels[index + 1]});
      }

    private:
      void
      start(const InitialState &initial, SlabPlace place)
      {
        // Only the bottom matters here, so a motion that inverts the slab can
        // wait.
        while (!build(place))
          place = halves(place)[0];
        front.slab = place;
        if (initial)
          {
            state.slice  = slice_at(*slab, place.start_time);
            state.values = initial(state.slice.points);
            if (slab->unstructured &&
                !slab->nodes->communicator().any(!slab->bottom.empty()))
              guess_without_bottom(initial);
            if (slab->cell_type != Slab::Cells::steady)
              observer.started(state);
          }

        if (builder.is_adaptive() && !solve(true).failure)
          adapt();
      }

      /// A slab that grows from a point has no state before it. Its boundaries
      /// decide all, and the initial condition is a mere guess.
      void
      guess_without_bottom(const InitialState &initial)
      {
        first_guess = at_nodes(initial);
      }

      std::vector<double>
      at_nodes(const InitialState &initial) const
      {
        std::vector<Point> places(slab->nodes->size());
        for (Index point = 0; point < slab->points.size(); ++point)
          places[slab->node_of_point[point]] = slab->points[point];
        std::vector<double> values = initial(places);
        slab->nodes->update_ghosts(values, n);
        return values;
      }

      /// Solves what is left of a slab that holds the front, in the pieces that
      /// an unbroken run would take.
      void
      complete(SlabPlace place)
      {
        const double time = front.time(), tolerance = front.time_tolerance();
        if (time <= place.start_time + tolerance ||
            place.halvings == front.slab.halvings)
          {
            place.start_time = time;
            return advance(place);
          }
        const auto [first, second] = halves(place);
        if (time >= first.end_time - tolerance)
          return complete(second);
        complete(first);
        advance(second);
      }

      bool
      may_halve(const SlabPlace &place) const
      {
        return builder.can_shorten() &&
               place.halvings < SlabPlace::most_halvings;
      }

      /// Returns false if a shorter slab is worth a try.
      bool
      build(const SlabPlace &place)
      {
        const Stopwatch stopwatch(effort.slab_seconds);
        try
          {
            slab =
              &builder.build(place.index, place.start_time, place.end_time);
            return true;
          }
        catch (const Error &error)
          {
            if (error.status != ExitStatus::solver_failed || !may_halve(place))
              throw;
            return false;
          }
      }

      void
      advance(const SlabPlace &place)
      {
        if (build(place))
          {
            const Outcome outcome = solve(may_halve(place));
            if (!outcome.failure)
              return accept(place, outcome);
            if (!may_halve(place))
              throw solver_error(*outcome.failure, " ", remedy());
            if (place.halvings == 0)
              observer.note(concatenate("The slab from time ",
                                        place.start_time,
                                        " is tried again in shorter ones. ",
                                        *outcome.failure));
          }
        for (const SlabPlace &half : halves(place))
          advance(half);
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
                         state.values,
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

      Outcome
      settle()
      {
        try
          {
            Outcome outcome =
              solve_steady(solver, *slab, Y_before, Y, observer);
            state.values = state.slice.interpolate(Y, n);
            return outcome;
          }
        catch (...)
          {
            state.values = state.slice.interpolate(Y, n);
            throw;
          }
      }

      void
      accept(const SlabPlace &place, const Outcome &outcome)
      {
        {
          const Stopwatch stopwatch(effort.slab_seconds);
          state.slice  = slice_at(*slab, slab->end_time);
          state.values = state.slice.interpolate(Y, n);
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
          sound_speeds[node] = problem.gas.sound_speed(Y[node * n + n - 1]);
        builder.adapt({Y, sound_speeds});
      }

      const Problem &problem;
      unsigned int   n;
      SlabBuilder   &builder;
      Observer      &observer;
      Front         &front;
      Snapshot      &state;
      Effort        &effort;
      SlabSolver     solver;

      bool                               is_resumed = false;
      const Slab                        *slab       = nullptr;
      std::optional<std::vector<double>> first_guess;
      std::vector<double>                Y_before;
      std::vector<double>                Y;
    };
  } // namespace

  void
  march(const Problem      &problem,
        const InitialState &initial,
        SlabBuilder        &builder,
        Observer           &observer,
        Front              &front,
        Effort             &effort)
  {
    March(problem, builder, observer, front, effort).run(initial);
  }
} // namespace pentaflow
