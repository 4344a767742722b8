#pragma once

#include <pentaflow/base/point.h>

#include <Eigen/Core>

#include <optional>

namespace pentaflow::inline body
{
  using Vector3d = Eigen::Vector3d;
  using Corners3 = std::array<Vector3d, 3>;

  /// The triangle may be as flat as a line.
  double
  distance_to_triangle(const Vector3d &point, const Corners3 &corners);

  /// Where a segment passes through a triangle or its rim, if its ends are more
  /// than @p tolerance to either side.
  std::optional<Vector3d>
  piercing(const Vector3d &from,
           const Vector3d &to,
           const Corners3 &corners,
           double          tolerance);

  /**
   * Whether the ray from @p point along the third axis passes through the
   * triangle. Triangles that share an edge take the same decision about it, so
   * that a ray never slips between them and never counts twice.
   */
  bool
  is_above(const Corners3 &corners, const Vector3d &point);
} // namespace pentaflow::inline body
