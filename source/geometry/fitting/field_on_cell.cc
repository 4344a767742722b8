#include "field_on_cell.h"

#include <pentaflow/geometry/points.h>
#include <pentaflow/geometry/simplices.h>

#include <boost/container_hash/hash.hpp>

#include <algorithm>

namespace pentaflow::inline geometry
{
  FieldOnCell::FieldOnCell(const Field                  &given,
                           const CellList               &cells,
                           const std::size_t             cell,
                           const std::span<const double> at_points,
                           const double                  usual_variation)
    : field(given)
    , is_prism(cells.are_prisms)
    , n_corners(cells.corners_per_cell)
    , n_shares(is_prism ? n_corners / 2 : n_corners)
    , coordinates(cells.coordinates)
    , variation(usual_variation)
  {
    const auto points = entries_of(cells.corners, cell, n_corners);
    for (unsigned int a = 0; a < n_corners; ++a)
      {
        corners[a]       = cells.points[points[a]];
        corner_values[a] = at_points[points[a]];
      }
    for (unsigned int a = n_shares; a < n_corners; ++a)
      moves = moves || spatial_distance(corners[a - n_shares], corners[a]) > 0;
    has_levels    = is_prism && (moves || field.depends_on_time());
    first_measure = measure(0);
  }

  FieldOnCell::AtCorners
  FieldOnCell::shape_values(const Site &site) const
  {
    AtCorners values = {};
    for (unsigned int a = 0; a < n_corners; ++a)
      values[a] = a < n_shares ? site.shares[a] * (1 - site.level) :
                                 site.shares[a - n_shares] * site.level;
    return values;
  }

  Point
  FieldOnCell::place(const Site &site) const
  {
    // By differences, so that a coordinate which all corners share is exact.
    const AtCorners values = shape_values(site);
    Point           point  = corners[0];
    for (unsigned int a = 1; a < n_corners; ++a)
      for (unsigned int i = 0; i < point.size(); ++i)
        point[i] += values[a] * (corners[a][i] - corners[0][i]);
    return point;
  }

  double
  FieldOnCell::operator()(const Site &site)
  {
    // A formula may hold on one side of a curved wall only, which cells cut
    // across.
    double value = field(place(site));
    if (!std::isfinite(value))
      value = interpolant(site);
    if (value < lowest)
      std::tie(lowest, lowest_site) = std::pair(value, site);
    if (value > highest)
      std::tie(highest, highest_site) = std::pair(value, site);
    return value;
  }

  double
  FieldOnCell::interpolant(const Site &site) const
  {
    const AtCorners values = shape_values(site);
    double          sum    = corner_values[0];
    for (unsigned int a = 1; a < n_corners; ++a)
      sum += values[a] * (corner_values[a] - corner_values[0]);
    return sum;
  }

  double
  FieldOnCell::measure(const double level) const
  {
    const auto corner = [&](const unsigned int a) {
      return is_prism ? between(corners[a], corners[n_shares + a], level) :
                        corners[a];
    };
    const Point origin = corner(0);
    double      size =
      is_prism ? corners[n_shares][time_axis] - corners[0][time_axis] : 1;

    // Gram and Schmidt, since a facet has fewer edges than coordinates.
    Edges directions;
    for (unsigned int a = 1; a < n_shares && size > 0; ++a)
      {
        Point edge = corner(a);
        add(edge, -1.0, origin);
        for (unsigned int b = 0; b + 1 < a; ++b)
          add(edge, -dot(edge, directions[b]), directions[b]);
        const double height = std::sqrt(dot(edge, edge));
        size *= height / a;
        directions[a - 1] = {};
        add(directions[a - 1], 1 / height, edge);
      }
    return size;
  }

  double
  FieldOnCell::density(const Site &site) const
  {
    const double size = moves ? measure(site.level) : first_measure;
    return coordinates == Coordinates::plane ?
             size :
             size * coordinate_weight(coordinates, place(site));
  }

  FieldOnCell::Site
  FieldOnCell::gauss_point(const unsigned int q) const
  {
    const double far = (1 - 1 / std::sqrt(n_shares + 1.0)) / n_shares;
    Site         site;
    for (unsigned int a = 0; a < n_shares; ++a)
      site.shares[a] = a == q % n_shares ? 1 - (n_shares - 1) * far : far;
    if (is_prism)
      site.level = 0.5 + (q < n_shares ? -0.5 : 0.5) / std::sqrt(3.0);
    return site;
  }

  FieldOnCell::Site
  FieldOnCell::scattered_site()
  {
    // Kronecker's sequence, from a start of the cell's own, so that the cells
    // together search many times. Floats hide the round-off of its place.
    constexpr Shares steps = {
      {0.6180339887, 0.7320508076, 0.6457513111, 0.3166247904, 0.4142135624}};
    if (n_scattered == 0)
      {
        std::size_t seed = 0;
        for (unsigned int a = 0; a < n_corners; ++a)
          for (unsigned int i = 0; i < time_axis; ++i)
            boost::hash_combine(seed, static_cast<float>(corners[a][i]));
        n_scattered = static_cast<double>(seed % 1000003);
      }
    ++n_scattered;
    const auto fraction = [&](const double step) {
      return n_scattered * step - std::floor(n_scattered * step);
    };

    // The gaps between sorted fractions fill a simplex evenly.
    Site site = {.level = is_prism ? fraction(steps.back()) : 0};
    site.shares[n_shares - 1] = 1;
    for (unsigned int a = n_shares - 1; a-- > 0;)
      {
        site.shares[a] = fraction(steps[a]);
        for (unsigned int b = a;
             b + 2 < n_shares && site.shares[b] > site.shares[b + 1];
             ++b)
          std::swap(site.shares[b], site.shares[b + 1]);
      }
    for (unsigned int a = n_shares - 1; a > 0; --a)
      site.shares[a] -= site.shares[a - 1];
    return site;
  }

  void
  FieldOnCell::scatter_probes(const unsigned int  count,
                              std::vector<Probe> &probes)
  {
    for (unsigned int k = 0; k < count; ++k)
      {
        // What is switched on or off within a slab shows at one of its ends.
        Site site = scattered_site();
        if (has_levels && k % 2 == 1)
          site.level = k % 4 == 1 ? 1e-4 : 1 - 1e-4;
        probes.push_back({site, (*this)(site)});
      }
  }

  void
  FieldOnCell::probe_at(const double time, std::vector<Probe> &probes)
  {
    // A jump may well lie on the edge itself.
    constexpr double inset = 1e-3;
    for (unsigned int a = 0; a < n_corners; ++a)
      for (unsigned int b = 0; b < n_corners; ++b)
        if (const double from = corners[a][time_axis],
            to                = corners[b][time_axis];
            from < time && time < to && (!is_prism || b == a + n_shares))
          {
            const double fraction = (time - from) / (to - from);
            Site         site;
            if (is_prism)
              {
                std::fill_n(site.shares.begin(), n_shares, inset / n_shares);
                site.shares[a] += 1 - inset;
                site.level = fraction;
              }
            else
              {
                site.shares[a] = 1 - fraction;
                site.shares[b] = fraction;
              }
            probes.push_back({site, (*this)(site)});
          }
  }
} // namespace pentaflow::inline geometry
