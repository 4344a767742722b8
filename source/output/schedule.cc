#include <pentaflow/base/error.h>
#include <pentaflow/output/schedule.h>

#include <algorithm>
#include <cassert>
#include <cmath>
#include <limits>

namespace pentaflow::inline output
{
  namespace
  {
    /// Times closer than this count as one, as they do for a slice.
    double
    time_tolerance(const double slab_start, const double slab_end)
    {
      constexpr double round_off = 4 * std::numeric_limits<double>::epsilon();
      return 1e-9 * (slab_end - slab_start) + round_off * std::abs(slab_end);
    }

    std::vector<double>
    requested_times(const OutputSettings &settings,
                    const double          start,
                    const double          end)
    {
      std::vector<double> times = settings.times;
      if (settings.interval > 0)
        {
          const double count = (end - start) / settings.interval;
          if (count > Schedule::max_times)
            settings.origins.value().interval.refuse(
              concatenate("That makes ",
                          count,
                          " output times, and the limit is ",
                          Schedule::max_times,
                          ". Choose a longer interval."));
          for (unsigned int i = 0; i <= static_cast<unsigned int>(count); ++i)
            times.push_back(start + i * settings.interval);
        }
      std::sort(times.begin(), times.end());
      return times;
    }
  } // namespace

  Schedule::Schedule(const OutputSettings      &settings,
                     const std::vector<double> &levels,
                     const Notes               &notes)
  {
    const double start = levels.front(), end = levels.back();
    const double tolerance = time_tolerance(start, levels[1]);

    unsigned int n_outside = 0;
    for (const double time : requested_times(settings, start, end))
      if (time < start - tolerance || time > end + tolerance)
        ++n_outside;
      else if (time <= start + tolerance)
        at_start = true;
      else if (time < end - tolerance &&
               (times.empty() || time > times.back() + tolerance))
        times.push_back(time);
    times.push_back(end);

    if (n_outside > 0)
      notes(concatenate("Output times outside the run, from ",
                        start,
                        " to ",
                        end,
                        ", are left out: ",
                        n_outside,
                        " of them."));
  }

  Schedule::Due
  Schedule::advance(const double slab_start, const double slab_end)
  {
    assert(slab_start <= slab_end);
    const double tolerance = time_tolerance(slab_start, slab_end);

    Due due;
    for (; next < times.size() && times[next] <= slab_end + tolerance; ++next)
      if (times[next] < slab_end - tolerance)
        due.inside.push_back(times[next]);
      else
        due.at_end = true;
    due.ends_run = next == times.size();
    return due;
  }
} // namespace pentaflow::inline output
