#pragma once

#include <algorithm>
#include <array>
#include <cmath>

namespace pentaflow::inline postprocess
{
  /// The means of some values over time, and how far they have strayed from
  /// them. Welford's sums keep a small swing about a large mean.
  template <std::size_t n>
  struct Moments
  {
    void
    add(const Moments &other)
    {
      if (!(other.duration > 0))
        return;
      const double share = other.duration / (duration + other.duration);
      for (std::size_t i = 0; i < n; ++i)
        {
          const double difference = other.means[i] - means[i];
          means[i] += share * difference;
          squares[i] +=
            other.squares[i] + duration * share * difference * difference;
        }
      duration += other.duration;
    }

    double
    rms(const std::size_t i) const
    {
      return duration > 0 ? std::sqrt(squares[i] / duration) : 0;
    }

    double                duration = 0;
    std::array<double, n> means    = {};

    /// The integral of the square of the departure from the mean.
    std::array<double, n> squares = {};
  };

  /// The trapezoidal rule's weights for the values at the times @p before and
  /// @p after, for what lies between them and past @p start.
  inline std::array<double, 2>
  trapezoid_weights(const double start, const double before, const double after)
  {
    const double length = after - std::max(before, start);
    if (!(length > 0))
      return {};
    const double first = length * length / (2 * (after - before));
    return {{first, length - first}};
  }
} // namespace pentaflow::inline postprocess
