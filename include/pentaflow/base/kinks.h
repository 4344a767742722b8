#pragma once

#include <functional>
#include <span>
#include <vector>

namespace pentaflow::inline base
{
  /**
   * The places between @p from and @p to where the slope of @p f jumps, in
   * rising order. Where its value jumps there are two: that place, and one just
   * before.
   *
   * The search starts from evenly spaced @p samples of it, with both ends, and
   * misses what leaves no trace in those.
   */
  std::vector<double>
  find_kinks(const std::function<double(double)> &f,
             double                               from,
             double                               to,
             std::span<const double>              samples);

  /// The values of @p f at the ends of so many equal @p intervals.
  std::vector<double>
  sample_evenly(const std::function<double(double)> &f,
                double                               from,
                double                               to,
                unsigned int                         intervals);
} // namespace pentaflow::inline base
