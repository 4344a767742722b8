#include <pentaflow/base/stopwatch.h>
#include <pentaflow/output/results.h>

#include <sys/resource.h>

#include <algorithm>

#include "recorder.h"

namespace pentaflow
{
  namespace
  {
    double
    peak_memory_mb()
    {
      rusage usage{};
      getrusage(RUSAGE_SELF, &usage);
      return static_cast<double>(usage.ru_maxrss) / 1024;
    }
  } // namespace

  Results::Results(const OutputSettings      &settings,
                   const Problem             &problem,
                   const TimeSettings::Method method,
                   const SlabBuilder         &builder,
                   const std::string         &parameters,
                   const Communicator        &communicator,
                   const Notes               &notes)
    : recorder(std::make_unique<Recorder>(
        settings, problem, method, builder, parameters, communicator, notes))
    , comm(communicator)
    , pass_on(notes)
  {
    summary.dimension = problem.dimension;
    summary.method    = to_string(method);
    summary.ranks     = comm.size();
    summary.time      = builder.time_levels().front();
  }

  Results::~Results() = default;

  void
  Results::started(const Snapshot &initial)
  {
    const Stopwatch stopwatch(summary.output_seconds);
    recorder->record_start(initial);
  }

  void
  Results::solved(const SolvedSlab &result)
  {
    const Stopwatch stopwatch(summary.output_seconds);
    recorder->record_slab(result, summary.slabs);

    const Slab           &slab  = result.slab;
    std::array<double, 2> sizes = {
      {static_cast<double>(std::count(
         slab.cell_is_owned.begin(), slab.cell_is_owned.end(), true)),
       slab.nodes->n_owned() * (slab.dimension + 2.0)}};
    comm.sum(sizes);
    summary.cells =
      std::max(summary.cells, static_cast<std::uint64_t>(sizes[0]));
    summary.unknowns =
      std::max(summary.unknowns, static_cast<std::uint64_t>(sizes[1]));
    summary.time = slab.end_time;
    ++summary.slabs;
  }

  void
  Results::iterated(unsigned int /*step*/, double /*update*/)
  {
    // A long steady run should learn early that its folder is unusable.
    recorder->folder();
  }

  void
  Results::note(const std::string &message)
  {
    pass_on(message);
  }

  FinalState
  Results::finish()
  {
    keep_last_good_state();
    return recorder->release_final_state();
  }

  void
  Results::keep_last_good_state()
  {
    const Stopwatch stopwatch(summary.output_seconds);
    recorder->keep_newest_state();
  }

  Summary
  Results::write_summary(const Effort      &effort,
                         const double       total_seconds,
                         const Figures     &figures,
                         const std::string &error)
  {
    summary.error          = error;
    summary.effort         = effort;
    summary.total_seconds  = total_seconds;
    summary.peak_memory_mb = comm.sum(peak_memory_mb());
    summary.figures        = figures;
    for (double *seconds : {&summary.effort.slab_seconds,
                            &summary.effort.assembly_seconds,
                            &summary.effort.solve_seconds,
                            &summary.output_seconds,
                            &summary.total_seconds})
      *seconds = comm.max(*seconds);
    recorder->folder().write("summary.json", to_json(summary));
    return summary;
  }
} // namespace pentaflow
