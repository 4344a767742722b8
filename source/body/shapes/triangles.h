#pragma once

#include <optional>

#include "box_tree.h"

namespace pentaflow::inline body
{
  using Vector3d = Eigen::Vector3d;
  using Corners3 = std::array<Vector3d, 3>;

  inline Vector3d
  center_of(const Corners3 &corners)
  {
    return (corners[0] + corners[1] + corners[2]) / 3;
  }

  /// The normal by the right-hand rule, times the area.
  inline Vector3d
  area_vector(const Corners3 &corners)
  {
    return (corners[1] - corners[0]).cross(corners[2] - corners[0]) / 2;
  }

  inline Box
  box_of(const Corners3 &corners)
  {
    return Box(corners[0]).extend(corners[1]).extend(corners[2]);
  }

  BoxTree
  tree_of(const std::vector<Corners3> &triangles);

  /// A unit vector, unless the triangle is too slender to have a plane.
  std::optional<Vector3d>
  normal_of(const Corners3 &corners);

  /// Whether a point, seen along the @p normal, is in the triangle or misses it
  /// by round-off.
  bool
  covers(const Corners3 &corners,
         const Vector3d &normal,
         const Vector3d &point);

  /// The triangle may be as flat as a line.
  double
  distance_to_triangle(const Vector3d &point, const Corners3 &corners);

  /**
   * 1 if the ray from @p point along the third axis passes through the triangle
   * from behind, -1 if from the front, and else 0. Triangles that share an edge
   * take the same decision about it, so that a ray never slips between them and
   * never counts twice.
   */
  int
  crossing_above(const Corners3 &corners, const Vector3d &point);
} // namespace pentaflow::inline body
