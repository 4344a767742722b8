#include <pentaflow/base/small_matrix.h>
#include <pentaflow/geometry/locator.h>

#include <cassert>

#include "nearest_place.h"

#define BOOST_ALLOW_DEPRECATED_HEADERS

#include <boost/geometry/algorithms/distance.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>

#include <algorithm>
#include <limits>

namespace pentaflow::inline geometry
{
  namespace
  {
    namespace bg = boost::geometry;

    using Place = bg::model::point<double, 3, bg::cs::cartesian>;
    using Box   = bg::model::box<Place>;
    using Entry = std::pair<Box, Index>;
    using Tree  = bg::index::rtree<Entry, bg::index::linear<16>>;

    using Weights = Barycentric;


    /// How far outside a cell a point may be and count as in it: as a weight,
    /// which suits stretched cells, or relative to its coordinates.
    constexpr double weight_tolerance     = 1e-9;
    constexpr double coordinate_tolerance = 1e-13;

    Place
    to_place(const Point &point)
    {
      return {point[0], point[1], point[2]};
    }

  } // namespace

  class Locator::Implementation
  {
  public:
    Implementation(const unsigned int           dimension,
                   const std::span<const Point> mesh_points,
                   const std::span<const Index> mesh_cells,
                   const bool                   embedded)
      : n_corners(dimension + 1)
      , is_embedded(embedded)
      , points(mesh_points.begin(), mesh_points.end())
      , cell_points(mesh_cells.begin(), mesh_cells.end())
      , tree(boxes())
    {
    }

    std::optional<Location>
    locate(const Point &point) const
    {
      std::optional<Location> best;
      std::vector<Entry>      entries;
      const Place             place   = to_place(point);
      const auto              improve = [&] {
        for (const auto &[box, cell] : entries)
          if (!best || bg::distance(place, box) < best->distance)
            if (const Location found = locate_in(cell, point);
                !best || found.distance < best->distance)
              best = found;
      };

      tree.query(bg::index::intersects(place), std::back_inserter(entries));
      improve();

      // Widen the search until it has met a box beyond the best cell.
      for (unsigned int count = 8; !best || best->distance > 0; count *= 4)
        {
          entries.clear();
          tree.query(bg::index::nearest(place, count),
                     std::back_inserter(entries));
          improve();
          if (entries.size() < count ||
              std::ranges::any_of(entries, [&](const Entry &entry) {
                return !(bg::distance(place, entry.first) < best->distance);
              }))
            break;
        }
      return best;
    }

  private:
    Location
    locate_in(const Index cell, Point point) const
    {
      point[time_axis] = 0;
      Corners corners  = {};
      for (unsigned int i = 0; i < n_corners; ++i)
        {
          corners[i] = points[entries_of(cell_points, cell, n_corners)[i]];
          corners[i][time_axis] = 0;
        }

      Weights weights = project(corners, n_corners, point);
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

      const NearestPlace nearest  = nearest_place(corners, n_corners, point);
      Location           location = {cell, nearest.weights, nearest.distance};
      if (location.distance <=
          coordinate_tolerance * std::sqrt(dot(point, point)))
        location.distance = 0;
      return location;
    }

    std::vector<Entry>
    boxes() const
    {
      std::vector<Entry> entries(cell_points.size() / n_corners);
      for (Index c = 0; c < entries.size(); ++c)
        {
          entries[c].second = c;
          bg::assign_inverse(entries[c].first);
          for (const Index p : entries_of(cell_points, c, n_corners))
            bg::expand(entries[c].first, to_place(points[p]));
        }
      return entries;
    }

    unsigned int       n_corners;
    bool               is_embedded;
    std::vector<Point> points;
    std::vector<Index> cell_points;
    Tree               tree;
  };

  Locator::Locator(const unsigned int           dimension,
                   const std::span<const Point> points,
                   const std::span<const Index> cell_points,
                   const bool                   is_embedded)
    : implementation(std::make_unique<Implementation>(
        dimension, points, cell_points, is_embedded))
  {
    assert(dimension >= 1 && dimension <= 3 &&
           cell_points.size() % (dimension + 1) == 0);
  }

  Locator::Locator(Locator &&) noexcept = default;

  Locator &
  Locator::operator=(Locator &&) noexcept = default;

  Locator::~Locator() = default;

  std::optional<Locator::Location>
  Locator::locate(const Point &point) const
  {
    return implementation->locate(point);
  }
} // namespace pentaflow::inline geometry
