#include <pentaflow/base/error.h>
#include <pentaflow/base/stopwatch.h>
#include <pentaflow/slab/transfer.h>
#include <pentaflow/solver/march.h>

#include <algorithm>

#include "slab_solver.h"

namespace pentaflow
{
  namespace
  {
    class March
    {
    public:
      March(const Problem &to_solve,
            SlabBuilder   &slab_builder,
            Observer      &listener,
            Effort        &run_effort)
        : problem(to_solve)
        , n(problem.dimension + 2)
        , builder(slab_builder)
        , observer(listener)
        , effort(run_effort)
        , solver(problem, effort)
      {
      }

      void
      run(const InitialState &initial)
      {
        const std::vector<double> levels = builder.time_levels();
        start(initial, levels[0], levels[1]);
        for (unsigned int index = 0; index + 1 < levels.size(); ++index)
          advance(index, levels[index], levels[index + 1], 0);
      }

    private:
      /// A slab is cut into at most 2^this pieces.
      static constexpr unsigned int most_halvings = 6;

      void
      start(const InitialState &initial,
            const double        start_time,
            double              end_time)
      {
        // Only the bottom matters here, so a motion that inverts the slab can
        // wait.
        for (unsigned int halvings = 0;
             !build(0, start_time, end_time, halvings);
             ++halvings)
          end_time = (start_time + end_time) / 2;
        state.slice  = slice_at(*slab, start_time);
        state.values = initial(state.slice.points);
        if (slab->cell_type != Slab::Cells::steady)
          observer.started(state);

        if (builder.is_adaptive() && !solve(true).failure)
          adapt();
      }

      bool
      may_halve(const unsigned int halvings) const
      {
        return builder.can_shorten() && halvings < most_halvings;
      }

      /// Returns false if a shorter slab is worth a try.
      bool
      build(const unsigned int index,
            const double       start_time,
            const double       end_time,
            const unsigned int halvings)
      {
        const Stopwatch stopwatch(effort.slab_seconds);
        try
          {
            slab = &builder.build(index, start_time, end_time);
            return true;
          }
        catch (const Error &error)
          {
            if (error.status != ExitStatus::solver_failed ||
                !may_halve(halvings))
              throw;
            return false;
          }
      }

      void
      advance(const unsigned int index,
              const double       start_time,
              const double       end_time,
              const unsigned int halvings)
      {
        if (build(index, start_time, end_time, halvings))
          {
            const Newton::Outcome outcome = solve(may_halve(halvings));
            if (!outcome.failure)
              return accept(outcome);
            if (!may_halve(halvings))
              throw solver_error(*outcome.failure, " ", remedy());
            if (halvings == 0)
              observer.note(concatenate("The slab from time ",
                                        start_time,
                                        " is tried again in shorter ones. ",
                                        *outcome.failure));
          }
        const double middle = (start_time + end_time) / 2;
        advance(index, start_time, middle, halvings + 1);
        advance(index, middle, end_time, halvings + 1);
      }

      std::string
      remedy() const
      {
        return concatenate(
          "Check the conditions there, or try ",
          problem.scheme.shock_capturing ? "" : "Shock capturing = true or ",
          "a finer mesh.");
      }

      /// Pseudo-time is the last resort of a slab, unless it @p
      /// has_alternative.
      Newton::Outcome
      solve(const bool has_alternative)
      {
        {
          const Stopwatch stopwatch(effort.slab_seconds);
          Y_before = carry_over(
            state.slice, state.values, n, *slab, [&](const std::string &text) {
              observer.note(text);
            });
        }
        solver.begin(*slab, Y_before);

        const bool is_steady = slab->cell_type == Slab::Cells::steady;
        Observer  *listener =
          is_steady || slab->unstructured ? &observer : nullptr;
        Y                       = Y_before;
        Newton::Outcome outcome = solver.solve(Y, is_steady, listener);
        if (outcome.failure && !is_steady && !has_alternative)
          {
            Y       = Y_before;
            outcome = solver.solve(Y, true, listener);
          }
        return outcome;
      }

      void
      accept(const Newton::Outcome &outcome)
      {
        {
          const Stopwatch stopwatch(effort.slab_seconds);
          state.slice  = slice_at(*slab, slab->end_time);
          state.values = state.slice.interpolate(Y, n);
        }
        solver.report(Y, state, outcome, observer);
        if (builder.is_adaptive())
          adapt();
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
      Effort        &effort;
      SlabSolver     solver;

      /// The top of the last slab solved.
      Snapshot            state;
      const Slab         *slab = nullptr;
      std::vector<double> Y_before;
      std::vector<double> Y;
    };
  } // namespace

  void
  march(const Problem      &problem,
        const InitialState &initial,
        SlabBuilder        &builder,
        Observer           &observer,
        Effort             &effort)
  {
    March(problem, builder, observer, effort).run(initial);
  }
} // namespace pentaflow
