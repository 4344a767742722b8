#pragma once

#include <pentaflow/base/point.h>

#include <cmath>

namespace pentaflow::inline geometry
{
  /// Exact at both ends, so that consecutive intervals meet.
  inline double
  between(const double from, const double to, const double fraction)
  {
    return fraction == 1 ? to : from + fraction * (to - from);
  }

  inline Point
  between(const Point &from, const Point &to, const double fraction)
  {
    Point point;
    for (unsigned int i = 0; i < point.size(); ++i)
      point[i] = between(from[i], to[i], fraction);
    return point;
  }

  /// The length of a space-time vector's spatial part.
  inline double
  spatial_norm(const Point &vector)
  {
    return std::sqrt(vector[0] * vector[0] + vector[1] * vector[1] +
                     vector[2] * vector[2]);
  }

  inline double
  spatial_distance(const Point &a, const Point &b)
  {
    return spatial_norm({{a[0] - b[0], a[1] - b[1], a[2] - b[2], 0}});
  }
} // namespace pentaflow::inline geometry
