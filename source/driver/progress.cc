#include "progress.h"

#include <cmath>
#include <iomanip>

namespace pentaflow
{
  namespace
  {
    std::string
    duration(const double seconds)
    {
      const long whole = std::lround(seconds);
      if (whole < 120)
        return concatenate(whole, " s");
      if (whole < 7200)
        return concatenate(whole / 60, " min");
      return concatenate(whole / 3600, " h ", whole / 60 % 60, " min");
    }
  } // namespace

  Progress::Progress(Observer                  &next_observer,
                     const std::vector<double> &time_levels,
                     const Console             &screen)
    : next(next_observer)
    , console(screen)
    , start_time(time_levels.front())
    , end_time(time_levels.back())
  {
  }

  bool
  Progress::take_turn()
  {
    constexpr double pause = 1;
    if (MPI_Wtime() - clock_at_line < pause)
      return false;
    clock_at_line = MPI_Wtime();
    return true;
  }

  void
  Progress::started(const Snapshot &initial)
  {
    next.started(initial);
  }

  void
  Progress::solved(const SolvedSlab &result)
  {
    next.solved(result);
    ++n_slabs;
    if (result.slab.cell_type == Slab::Cells::steady)
      return;

    const double time = result.slab.end_time;
    if (n_slabs > 1 && time < end_time && !take_turn())
      return;
    const double done    = (time - start_time) / (end_time - start_time);
    const double elapsed = MPI_Wtime() - clock_at_start;
    console.line("Slab ",
                 n_slabs,
                 ": t = ",
                 time,
                 " (",
                 std::lround(100 * done),
                 " %), ",
                 result.newton_iterations,
                 " Newton and ",
                 result.linear_iterations,
                 " linear steps, ",
                 duration(elapsed * (1 - done) / done),
                 " left");
  }

  void
  Progress::iterated(const unsigned int step, const double update)
  {
    next.iterated(step, update);
    if (take_turn())
      console.line(
        "Newton step ", step, ": update ", std::setprecision(2), update);
  }

  void
  Progress::note(const std::string &message)
  {
    next.note(message);
  }
} // namespace pentaflow
