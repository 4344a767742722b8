#include <pentaflow/geometry/locator.h>

#include <cassert>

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
    using Corners = std::array<Point, 4>;

    /// How far outside a cell a point may be and count as in it: as a weight,
    /// which suits stretched cells, or relative to its coordinates.
    constexpr double weight_tolerance     = 1e-9;
    constexpr double coordinate_tolerance = 1e-13;

    Place
    to_place(const Point &point)
    {
      return {point[0], point[1], point[2]};
    }

    double
    dot(const Point &a, const Point &b)
    {
      return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
    }

    void
    subtract(Point &a, const double factor, const Point &b)
    {
      for (unsigned int i = 0; i < time_axis; ++i)
        a[i] -= factor * b[i];
    }

    /**
     * The weights of the place nearest to @p point in the span of @p n corners;
     * not finite if they are degenerate. Gram-Schmidt keeps the digits that
     * normal equations would lose on a stretched cell.
     */
    Weights
    project(const Corners &corners, const unsigned int n, const Point &point)
    {
      // The edges from the first corner, and then the way to the point.
      Corners v;
      for (unsigned int i = 0; i < n; ++i)
        {
          v[i] = i + 1 < n ? corners[i + 1] : point;
          subtract(v[i], 1, corners[0]);
        }

      std::array<Weights, 4> r = {};
      for (unsigned int i = 0; i + 1 < n; ++i)
        for (unsigned int j = i + 1; j < n; ++j)
          {
            r[i][j] = dot(v[i], v[j]) / dot(v[i], v[i]);
            subtract(v[j], r[i][j], v[i]);
          }

      Weights weights = {{1, 0, 0, 0}};
      for (unsigned int i = n - 1; i-- > 0;)
        {
          weights[i + 1] = r[i][n - 1];
          for (unsigned int j = i + 1; j + 1 < n; ++j)
            weights[i + 1] -= r[i][j] * weights[j + 1];
          weights[0] -= weights[i + 1];
        }
      return weights;
    }

    /// The nearest place in the simplex of @p n corners; `cell` is not set.
    Locator::Location
    nearest(const Corners &corners, const unsigned int n, const Point &point)
    {
      const Weights weights = project(corners, n, point);

      // Outside the simplex, it is on a facet that the point lies beyond.
      Locator::Location best{0, weights, std::numeric_limits<double>::max()};
      bool              is_inside = true;
      for (unsigned int away = 0; away < n; ++away)
        if (!(weights[away] >= 0))
          {
            is_inside     = false;
            Corners facet = corners;
            std::swap(facet[away], facet[n - 1]);
            Locator::Location found = nearest(facet, n - 1, point);
            std::swap(found.weights[away], found.weights[n - 1]);
            if (found.distance < best.distance)
              best = found;
          }

      if (is_inside)
        {
          Point gap = point;
          for (unsigned int i = 0; i < n; ++i)
            subtract(gap, weights[i], corners[i]);
          best.distance = std::sqrt(dot(gap, gap));
        }
      return best;
    }
  } // namespace

  class Locator::Implementation
  {
  public:
    Implementation(const unsigned int           dimension,
                   const std::span<const Point> mesh_points,
                   const std::span<const Index> mesh_cells)
      : n_corners(dimension + 1)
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
    locate_in(const Index cell, const Point &point) const
    {
      Corners corners = {};
      for (unsigned int i = 0; i < n_corners; ++i)
        corners[i] = points[entries_of(cell_points, cell, n_corners)[i]];

      Weights weights = project(corners, n_corners, point);
      if (std::ranges::all_of(
            weights, [](const double w) { return w >= -weight_tolerance; }))
        {
          double sum = 0;
          for (double &weight : weights)
            sum += weight = std::max(weight, 0.);
          for (double &weight : weights)
            weight /= sum;
          return {cell, weights, 0};
        }

      Location location = nearest(corners, n_corners, point);
      location.cell     = cell;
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
    std::vector<Point> points;
    std::vector<Index> cell_points;
    Tree               tree;
  };

  Locator::Locator(const unsigned int           dimension,
                   const std::span<const Point> points,
                   const std::span<const Index> cell_points)
    : implementation(
        std::make_unique<Implementation>(dimension, points, cell_points))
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
