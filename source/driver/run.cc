#include <pentaflow/output/results.h>

#include <iomanip>

#include "actions.h"
#include "progress.h"

namespace pentaflow
{
  namespace
  {
    void
    print_figures(const Figures &figures, const Console &console)
    {
      if (!figures.empty())
        console.line("\nFigures");
      for (const auto &[name, value] : figures)
        console.line("  ", std::left, std::setw(32), name, " ", value);
    }

    void
    print_costs(const Summary &summary, const Console &console)
    {
      const Effort &effort = summary.effort;
      const auto    row    = [&](const char *name, const double seconds) {
        console.line(concatenate("  ", std::left, std::setw(14), name),
                     std::fixed,
                     std::setprecision(2),
                     std::setw(10),
                     seconds,
                     " s",
                     std::setw(5),
                     std::lround(100 * seconds / summary.total_seconds),
                     " %");
      };
      console.line("\nWall time");
      row("slabs", effort.slab_seconds);
      row("assembly", effort.assembly_seconds);
      row("linear solves", effort.solve_seconds);
      row("output", summary.output_seconds);
      row("total", summary.total_seconds);
      console.line("\nSlabs: ",
                   summary.slabs,
                   ", of up to ",
                   summary.cells,
                   " cells and ",
                   summary.unknowns,
                   " unknowns\nSteps: ",
                   effort.newton_iterations,
                   " Newton, ",
                   effort.linear_iterations,
                   " linear\nPeak memory: ",
                   std::lround(summary.peak_memory_mb),
                   " MB");
    }
  } // namespace

  void
  run(const Setup &setup, const Communicator &communicator)
  {
    const double  clock_at_start = MPI_Wtime();
    const Console console(communicator);
    const Notes   notes = console.notes();

    const auto builder =
      make_slab_builder(setup.time, setup.mesh, communicator, notes);
    setup.problem.conditions.match(builder->boundary_names());
    const InitialState initial = setup.initial_state(communicator, notes);
    Results            results(setup.output,
                    setup.problem,
                    setup.time.method,
                    *builder,
                    setup.parameter_text(),
                    communicator,
                    notes);
    console.line("Case: ",
                 setup.selected_case.name,
                 ", ",
                 setup.problem.dimension,
                 "D, ",
                 to_string(setup.time.method),
                 ", on ",
                 communicator.size(),
                 communicator.size() == 1 ? " rank" : " ranks");

    Progress progress(results, builder->time_levels(), console);
    Effort   effort;
    try
      {
        march(setup.problem, initial, *builder, progress, effort);
      }
    catch (const Error &error)
      {
        if (error.status == ExitStatus::solver_failed)
          {
            results.keep_last_good_state();
            results.write_summary(
              effort, MPI_Wtime() - clock_at_start, {}, error.what());
          }
        throw;
      }

    const Figures figures =
      setup.selected_case.object->figures(results.finish());
    const Summary summary =
      results.write_summary(effort, MPI_Wtime() - clock_at_start, figures);
    print_figures(figures, console);
    print_costs(summary, console);
    console.line("Results: ", setup.output.directory.string());
  }
} // namespace pentaflow
