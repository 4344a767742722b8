#pragma once

#include <pentaflow/solver/march.h>

#include "console.h"

namespace pentaflow
{
  /// Tells the user how a run goes, and passes all on to another observer.
  class Progress : public Observer
  {
  public:
    Progress(Observer                  &next_observer,
             const std::vector<double> &time_levels,
             const Console             &screen);

    void
    started(const Snapshot &initial) override;
    void
    solved(const SolvedSlab &result) override;
    void
    iterated(unsigned int step, double update) override;
    void
    note(const std::string &message) override;

  private:
    /// Whether the last line is old enough for another, which is then due.
    bool
    take_turn();

    Observer    &next;
    Console      console;
    double       start_time;
    double       end_time;
    unsigned int n_slabs        = 0;
    double       clock_at_start = MPI_Wtime();
    double       clock_at_line  = clock_at_start;
  };
} // namespace pentaflow
