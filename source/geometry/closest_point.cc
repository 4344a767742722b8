#include <pentaflow/base/small_matrix.h>
#include <pentaflow/geometry/closest_point.h>

#include <cmath>
#include <limits>

namespace pentaflow::inline geometry
{
  Barycentric
  project(const SimplexCorners &corners,
          const unsigned int    n,
          const Point          &point)
  {
    // The edges from the first corner, and then the way to the point.
    SimplexCorners v;
    for (unsigned int i = 0; i < n; ++i)
      {
        v[i] = i + 1 < n ? corners[i + 1] : point;
        add(v[i], -1.0, corners[0]);
      }

    std::array<Barycentric, 4> r = {};
    for (unsigned int i = 0; i + 1 < n; ++i)
      for (unsigned int j = i + 1; j < n; ++j)
        {
          r[i][j] = dot(v[i], v[j]) / dot(v[i], v[i]);
          add(v[j], -r[i][j], v[i]);
        }

    Barycentric weights = {{1, 0, 0, 0}};
    for (unsigned int i = n - 1; i-- > 0;)
      {
        weights[i + 1] = r[i][n - 1];
        for (unsigned int j = i + 1; j + 1 < n; ++j)
          weights[i + 1] -= r[i][j] * weights[j + 1];
        weights[0] -= weights[i + 1];
      }
    return weights;
  }

  ClosestPoint
  closest_point(const SimplexCorners &corners,
                const unsigned int    n,
                const Point          &point)
  {
    const Barycentric weights = project(corners, n, point);

    // Outside the simplex, it is on a facet that the point lies beyond.
    ClosestPoint best{weights, std::numeric_limits<double>::max()};
    bool         is_inside = true;
    for (unsigned int away = 0; away < n; ++away)
      if (!(weights[away] >= 0))
        {
          is_inside            = false;
          SimplexCorners facet = corners;
          std::swap(facet[away], facet[n - 1]);
          ClosestPoint found = closest_point(facet, n - 1, point);
          std::swap(found.weights[away], found.weights[n - 1]);
          if (found.distance < best.distance)
            best = found;
        }

    if (is_inside)
      {
        Point gap = point;
        for (unsigned int i = 0; i < n; ++i)
          add(gap, -weights[i], corners[i]);
        best.distance = std::sqrt(dot(gap, gap));
      }
    return best;
  }
} // namespace pentaflow::inline geometry
