#pragma once

#include <pentaflow/output/summary.h>
#include <pentaflow/postprocess/coefficients.h>
#include <pentaflow/simulation/console.h>
#include <pentaflow/solver/march.h>

#include <deque>

#include "advice/gas_range_check.h"

namespace pentaflow::inline simulation
{
  /// Tells the user how a run goes.
  class Progress
  {
  public:
    Progress(const Problem     &problem,
             const SlabBuilder &builder,
             const Console     &screen);

    /// Collective. Slabs count from 1.
    void
    solved(const SolvedSlab &result, unsigned long number);

    void
    iterated(const Iteration &iteration);

    /// Of a steady run, with what passes each boundary. The @p coefficients may
    /// be null.
    void
    iterated(const Iteration      &iteration,
             std::span<const Flow> flows,
             const Coefficients   *coefficients);

    /// A steady run has solved on mesh @p number, which counts from 0 to the @p
    /// last.
    void
    cycled(unsigned long number, unsigned long last, const Cycle &cycle);

  private:
    /// Whether the last line is old enough for another, which is then due.
    bool
    take_turn();

    Console console;
    double  start_time;
    double  end_time;

    unsigned int                   dimension;
    std::vector<const Condition *> conditions;
    GasRangeCheck                  gas_check;

    /// How far the run had come when a line was printed.
    struct Mark
    {
      double clock;
      double time;
    };

    std::deque<Mark> marks;

    /// Of a steady run's table.
    unsigned long n_rows = 0;

    double clock_at_start = MPI_Wtime();
    double clock_at_line  = clock_at_start;
    double clock_at_slab  = clock_at_start;
  };

  /// The figures and the costs of a run that has ended.
  void
  print(const Summary &summary, const Console &console);
} // namespace pentaflow::inline simulation
