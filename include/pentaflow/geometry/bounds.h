#pragma once

#include <pentaflow/base/point.h>

#include <limits>
#include <span>

namespace pentaflow::inline geometry
{
  /// The least box around some points. It is empty until one is added.
  struct Bounds
  {
    static constexpr double far = std::numeric_limits<double>::max();

    void
    add(const Point &point);

    bool
    is_empty() const
    {
      return lower[0] > upper[0];
    }

    double
    extent(const unsigned int axis) const
    {
      return upper[axis] - lower[axis];
    }

    /// In space. It must not be empty.
    double
    distance_to(const Point &point) const;

    Point lower = {{far, far, far, far}};
    Point upper = {{-far, -far, -far, -far}};
  };

  Bounds
  bounds_of(std::span<const Point> points);

  Bounds
  bounds_of(std::span<const Point> points, std::span<const Index> vertices);
} // namespace pentaflow::inline geometry
