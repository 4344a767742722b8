#include <pentaflow/geometry/closest_point.h>
#include <pentaflow/geometry/locator.h>

#include <algorithm>
#include <cassert>

namespace pentaflow::inline geometry
{
  namespace
  {
    /// How far outside a cell a point may be and count as in it: as a weight,
    /// which suits stretched cells, or relative to its coordinates.
    constexpr double weight_tolerance     = 1e-9;
    constexpr double coordinate_tolerance = 1e-13;
  } // namespace

  Locator::Locator(const unsigned int           dimension,
                   const std::span<const Point> mesh_points,
                   const std::span<const Index> mesh_cells,
                   const bool                   embedded)
    : n_corners(dimension + 1)
    , is_embedded(embedded)
    , points(mesh_points.begin(), mesh_points.end())
    , cell_points(mesh_cells.begin(), mesh_cells.end())
  {
    assert(dimension >= 1 && dimension <= 3 &&
           cell_points.size() % n_corners == 0);
    for (Point &point : points)
      point[time_axis] = 0;
    tree = BoxTree(cell_points.size() / n_corners, [&](const Index cell) {
      return bounds_of(points, entries_of(cell_points, cell, n_corners));
    });
  }

  std::optional<Locator::Location>
  Locator::locate(Point point) const
  {
    point[time_axis] = 0;
    std::optional<Location> best;
    const auto              improve = [&](const Index cell, const double gap) {
      if (!best || gap < best->distance)
        if (const Location found = locate_in(cell, point);
            !best || found.distance < best->distance)
          best = found;
      return best->distance;
    };

    for (const Index cell : tree.intersecting({point, point}))
      improve(cell, 0);
    if (!best || best->distance > 0)
      tree.search_around(point, improve);
    return best;
  }

  Locator::Location
  Locator::locate_in(const Index cell, const Point &point) const
  {
    SimplexCorners corners = {};
    for (unsigned int i = 0; i < n_corners; ++i)
      corners[i] = points[entries_of(cell_points, cell, n_corners)[i]];

    Barycentric weights = project(corners, n_corners, point);
    if (!is_embedded && std::ranges::all_of(weights, [](const double w) {
          return w >= -weight_tolerance;
        }))
      {
        double sum = 0;
        for (double &weight : weights)
          sum += weight = std::max(weight, 0.);
        for (double &weight : weights)
          weight /= sum;
        return {cell, weights, 0};
      }

    const ClosestPoint closest  = closest_point(corners, n_corners, point);
    Location           location = {cell, closest.weights, closest.distance};
    if (location.distance <=
        coordinate_tolerance * std::sqrt(dot(point, point)))
      location.distance = 0;
    return location;
  }
} // namespace pentaflow::inline geometry
