#pragma once

#include <pentaflow/geometry/box_tree.h>

#include <Eigen/Geometry>

#include <algorithm>
#include <optional>

namespace pentaflow::inline body
{
  using Vector3d = Eigen::Vector3d;
  using Corners3 = std::array<Vector3d, 3>;

  inline Point
  to_point(const Vector3d &x)
  {
    return {{x[0], x[1], x[2], 0}};
  }

  inline std::string
  to_text(const Vector3d &x)
  {
    return to_string(to_point(x), 3);
  }

  inline Bounds
  box_around(const Vector3d &x, const double margin = 0)
  {
    return {to_point(x.array() - margin), to_point(x.array() + margin)};
  }

  inline Bounds
  box_of(const Corners3 &corners, const double margin = 0)
  {
    const auto &[a, b, c] = corners;
    return {to_point(a.cwiseMin(b).cwiseMin(c).array() - margin),
            to_point(a.cwiseMax(b).cwiseMax(c).array() + margin)};
  }

  inline BoxTree
  tree_of(const std::vector<Corners3> &triangles)
  {
    return BoxTree(triangles.size(),
                   [&](const Index t) { return box_of(triangles[t]); });
  }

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

  /// A unit vector, unless the triangle is degenerate.
  inline std::optional<Vector3d>
  normal_of(const Corners3 &corners)
  {
    const Vector3d a = corners[1] - corners[0], b = corners[2] - corners[0];
    const Vector3d normal = a.cross(b);
    if (!(normal.norm() > 1e-9 * (a.squaredNorm() + b.squaredNorm())))
      return std::nullopt;
    return normal.normalized();
  }

  /// Whether a point, seen along the @p normal, is in the triangle or misses it
  /// by round-off.
  inline bool
  covers(const Corners3 &corners, const Vector3d &normal, const Vector3d &point)
  {
    std::array<double, 3> weights;
    for (unsigned int i = 0; i < 3; ++i)
      weights[i] = (corners[(i + 1) % 3] - corners[i])
                     .cross(point - corners[i])
                     .dot(normal);
    return std::ranges::min(weights) >=
           -1e-12 * (weights[0] + weights[1] + weights[2]);
  }
} // namespace pentaflow::inline body
