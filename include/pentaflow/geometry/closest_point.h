#pragma once

#include <pentaflow/geometry/simplices.h>

namespace pentaflow::inline geometry
{
  /// Of a simplex of up to three dimensions. All four coordinates count here.
  using SimplexCorners = std::array<Point, 4>;

  /**
   * The weights of the point closest to @p point in the span of @p n corners;
   * not finite if they are degenerate. Gram-Schmidt keeps the digits that
   * normal equations would lose on a stretched cell.
   */
  Barycentric
  project(const SimplexCorners &corners, unsigned int n, const Point &point);

  struct ClosestPoint
  {
    Barycentric weights;
    double      distance;
  };

  /// In the simplex of @p n corners.
  ClosestPoint
  closest_point(const SimplexCorners &corners,
                unsigned int          n,
                const Point          &point);
} // namespace pentaflow::inline geometry
