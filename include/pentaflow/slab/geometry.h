#pragma once

#include <pentaflow/base/point.h>

#include <cmath>
#include <span>

namespace pentaflow
{
  /// A time this close to a level, as a part of the slab's length, is on it.
  inline constexpr double level_tolerance = 1e-9;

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

  inline double
  spatial_distance(const Point &a, const Point &b)
  {
    const double x = a[0] - b[0], y = a[1] - b[1], z = a[2] - b[2];
    return std::sqrt(x * x + y * y + z * z);
  }

  inline Point
  centroid(const std::span<const Point> points,
           const std::span<const Index> corners)
  {
    Point center = {};
    for (const Index corner : corners)
      for (unsigned int i = 0; i < center.size(); ++i)
        center[i] += points[corner][i] / static_cast<double>(corners.size());
    return center;
  }

  /**
   * The determinant of the edges from a simplex's first corner: a multiple of
   * its signed volume. It is a simplex of space if it has `dimension + 1`
   * corners, and of space and time if it has one more.
   */
  inline double
  edge_determinant(const unsigned int           dimension,
                   const std::span<const Point> points,
                   const std::span<const Index> corners)
  {
    // The axes that the simplex does not span are filled up with unit vectors.
    std::array<Point, 4> m = {
      {{{1, 0, 0, 0}}, {{0, 1, 0, 0}}, {{0, 0, 1, 0}}, {{0, 0, 0, 1}}}};
    for (unsigned int edge = 0; edge + 1 < corners.size(); ++edge)
      for (unsigned int i = 0; i < time_axis + 1; ++i)
        m[edge < dimension ? edge : time_axis][i] =
          points[corners[edge + 1]][i] - points[corners[0]][i];

    const auto minor = [&m](const int row, const int i, const int j) {
      return m[row][i] * m[row + 1][j] - m[row][j] * m[row + 1][i];
    };
    return minor(0, 0, 1) * minor(2, 2, 3) - minor(0, 0, 2) * minor(2, 1, 3) +
           minor(0, 0, 3) * minor(2, 1, 2) + minor(0, 1, 2) * minor(2, 0, 3) -
           minor(0, 1, 3) * minor(2, 0, 2) + minor(0, 2, 3) * minor(2, 0, 1);
  }

  /// Simplex number @p i in a list of simplices with @p size points each.
  inline std::span<const Index>
  simplex(const std::span<const Index> list,
          const std::size_t            i,
          const unsigned int           size)
  {
    return list.subspan(i * size, size);
  }
} // namespace pentaflow
