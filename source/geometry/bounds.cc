#include <pentaflow/geometry/bounds.h>
#include <pentaflow/geometry/points.h>

#include <algorithm>
#include <cassert>

namespace pentaflow::inline geometry
{
  void
  Bounds::add(const Point &point)
  {
    for (unsigned int axis = 0; axis < point.size(); ++axis)
      {
        lower[axis] = std::min(lower[axis], point[axis]);
        upper[axis] = std::max(upper[axis], point[axis]);
      }
  }

  double
  Bounds::distance_to(const Point &point) const
  {
    assert(!is_empty());
    Point nearest = point;
    for (unsigned int i = 0; i < time_axis; ++i)
      nearest[i] = std::clamp(point[i], lower[i], upper[i]);
    return spatial_distance(point, nearest);
  }

  Bounds
  bounds_of(const std::span<const Point> points)
  {
    Bounds bounds;
    for (const Point &point : points)
      bounds.add(point);
    return bounds;
  }

  Bounds
  bounds_of(const std::span<const Point> points,
            const std::span<const Index> vertices)
  {
    Bounds bounds;
    for (const Index v : vertices)
      bounds.add(points[v]);
    return bounds;
  }

} // namespace pentaflow::inline geometry
