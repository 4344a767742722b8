#include "triangles.h"

#include <algorithm>
#include <cmath>

namespace pentaflow::inline body
{
  namespace
  {
    double
    distance_to_segment(const Vector3d &point,
                        const Vector3d &from,
                        const Vector3d &to)
    {
      const Vector3d edge = to - from;
      if (edge.isZero(0))
        return (point - from).norm();
      const double fraction =
        std::clamp(edge.dot(point - from) / edge.squaredNorm(), 0., 1.);
      return (point - from - fraction * edge).norm();
    }

    /// In the plane of the first two axes: whether an edge crosses the ray from
    /// a point along the first. The order of its ends changes no bit.
    bool
    crosses(const Vector3d &a, const Vector3d &b, const Vector3d &point)
    {
      if ((a[1] > point[1]) == (b[1] > point[1]))
        return false;
      const Vector3d &low = a[1] < b[1] ? a : b, &high = a[1] < b[1] ? b : a;
      return (point[0] - low[0]) * (high[1] - low[1]) <
             (point[1] - low[1]) * (high[0] - low[0]);
    }
  } // namespace

  std::optional<Vector3d>
  normal_of(const Corners3 &corners)
  {
    const Vector3d a = corners[1] - corners[0], b = corners[2] - corners[0];
    const Vector3d normal = a.cross(b);
    if (!(normal.norm() > 1e-9 * (a.squaredNorm() + b.squaredNorm())))
      return std::nullopt;
    return normal.normalized();
  }

  bool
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

  double
  distance_to_triangle(const Vector3d &point, const Corners3 &corners)
  {
    if (const auto normal = normal_of(corners);
        normal && covers(corners, *normal, point))
      return std::abs(normal->dot(point - corners[0]));
    return std::min({distance_to_segment(point, corners[0], corners[1]),
                     distance_to_segment(point, corners[1], corners[2]),
                     distance_to_segment(point, corners[2], corners[0])});
  }

  BoxTree
  tree_of(const std::vector<Corners3> &triangles)
  {
    std::vector<Box> boxes(triangles.size());
    std::ranges::transform(triangles, boxes.begin(), box_of);
    return BoxTree(boxes);
  }

  int
  crossing_above(const Corners3 &corners, const Vector3d &point)
  {
    bool is_hit = false;
    for (unsigned int i = 0; i < 3; ++i)
      is_hit ^= crosses(corners[i], corners[(i + 1) % 3], point);
    if (!is_hit)
      return 0;

    const Vector3d normal = area_vector(corners);
    if ((normal.dot(corners[0] - point) > 0) != (normal[2] > 0))
      return 0;
    return normal[2] > 0 ? 1 : -1;
  }
} // namespace pentaflow::inline body
