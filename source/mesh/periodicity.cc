#include "periodicity.h"

#include <pentaflow/base/error.h>

#include <boost/algorithm/string/join.hpp>
#include <boost/algorithm/string/predicate.hpp>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "geometry.h"

namespace pentaflow
{
  namespace
  {
    /// A vertex of a periodic facet. Those of one facet follow each other.
    struct Corner
    {
      Point         position;
      std::uint64_t number;
      std::uint64_t boundary;
    };

    /// The number of a vertex, and the lower one that it shares.
    using Link = std::array<std::uint64_t, 2>;

    Point
    mapped_position(const Point &point, const MeshSettings &settings)
    {
      if (!settings.mapping)
        return point;
      Point argument = {};
      std::copy_n(point.begin(), settings.dimension, argument.begin());
      argument[time_axis] =
        settings.space_time ? point[settings.dimension] : settings.start_time;
      Point position = point;
      for (unsigned int axis = 0; axis < settings.dimension; ++axis)
        position[axis] = (*settings.mapping)[axis](argument);
      if (!std::ranges::all_of(position,
                               [](const double x) { return std::isfinite(x); }))
        throw input_error("Mesh/Mapping is not finite at ",
                          to_string(point, settings.dimension),
                          ". Correct its formula.");
      return position;
    }

    std::set<std::uint16_t>
    periodic_boundaries(const Mesh &mesh, const MeshSettings &settings)
    {
      std::set<std::uint16_t> boundaries;
      for (const auto &[first, second] : settings.periodic_pairs)
        {
          const auto a = find_periodic_boundary(mesh.boundary_names, first);
          const auto b = find_periodic_boundary(mesh.boundary_names, second);
          if (a == b)
            throw input_error(
              "The periodic boundary \"",
              first,
              "\" is its own Partner. Name the opposite boundary.");
          boundaries.insert({a, b});
        }
      return boundaries;
    }

    std::vector<Corner>
    periodic_corners(const Mesh &mesh, const MeshSettings &settings)
    {
      const auto          boundaries = periodic_boundaries(mesh, settings);
      std::vector<Corner> corners;
      for (const BoundaryFacet &facet : mesh.facets)
        if (boundaries.contains(facet.boundary))
          for (const Index v : facet_vertices(mesh, facet.cell, facet.opposite))
            if (v != no_index)
              corners.push_back({mapped_position(mesh.points[v], settings),
                                 mesh.numbers[v],
                                 facet.boundary});
      return corners;
    }

    /// One of two periodic partners.
    struct Side
    {
      Side(const Mesh                &mesh,
           const std::string         &boundary_name,
           const std::vector<Corner> &corners)
        : name(boundary_name)
        , dimension(mesh.dimension)
      {
        const auto boundary = find_periodic_boundary(mesh.boundary_names, name);
        for (std::size_t first = 0; first < corners.size(); first += dimension)
          if (corners[first].boundary == boundary)
            {
              std::set<std::uint64_t> facet;
              for (const Corner &corner :
                   std::span(corners).subspan(first, dimension))
                {
                  facet.insert(corner.number);
                  positions[corner.number] = corner.position;
                  bounds.add(corner.position);
                }
              facets.insert(std::move(facet));
            }
      }

      std::string                       name;
      unsigned int                      dimension;
      std::map<std::uint64_t, Point>    positions;
      std::set<std::set<std::uint64_t>> facets;
      Bounds                            bounds;
    };

    [[noreturn]] void
    refuse_mismatch(const Side         &from,
                    const Side         &to,
                    const char         *what,
                    const std::uint64_t vertex)
    {
      throw input_error("The periodic boundaries \"",
                        from.name,
                        "\" and \"",
                        to.name,
                        "\" do not match: the ",
                        what,
                        " at ",
                        to_string(from.positions.at(vertex), from.dimension),
                        " of \"",
                        from.name,
                        "\" has no partner. Make the mesh of one a translated "
                        "copy of the other's (in Gmsh, with Periodic).");
    }

    /// The units in which positions on two sides are compared: for each axis
    /// their extent, unless that is mere rounding.
    Point
    units_for(const Side &a, const Side &b, const unsigned int n_space_axes)
    {
      Bounds both = a.bounds;
      both.add(b.bounds.lower);
      both.add(b.bounds.upper);
      double size = 0;
      for (unsigned int axis = 0; axis < n_space_axes; ++axis)
        size = std::max(size, both.extent(axis));

      Point units = {{1, 1, 1, 1}};
      for (unsigned int axis = 0; axis < a.dimension; ++axis)
        units[axis] = std::max({both.extent(axis),
                                axis < n_space_axes ? 1e-6 * size : 0,
                                std::numeric_limits<double>::min()});
      return units;
    }

    /// The vertex of @p to that each of @p from meets when translated there.
    std::map<std::uint64_t, std::uint64_t>
    match_vertices(const Side &from, const Side &to, const Point &units)
    {
      constexpr double tolerance = 1e-6;

      const auto offset = [&](const Side &side, const std::uint64_t vertex) {
        Point result = side.positions.at(vertex);
        for (unsigned int axis = 0; axis < side.dimension; ++axis)
          result[axis] = (result[axis] - side.bounds.lower[axis]) / units[axis];
        return result;
      };
      // Along a direction that no grid follows, few vertices are close.
      const auto height = [](const Point &p) {
        return 0.4142136 * p[0] + 0.2718282 * p[1] + 0.1732051 * p[2] +
               0.1234567 * p[3];
      };

      std::multimap<double, std::uint64_t> candidates;
      for (const auto &entry : to.positions)
        candidates.emplace(height(offset(to, entry.first)), entry.first);

      std::map<std::uint64_t, std::uint64_t> partners;
      for (const auto &entry : from.positions)
        {
          const Point p       = offset(from, entry.first);
          double      nearest = tolerance;
          const auto  last    = candidates.upper_bound(height(p) + tolerance);
          for (auto it = candidates.lower_bound(height(p) - tolerance);
               it != last;
               ++it)
            {
              const Point q        = offset(to, it->second);
              double      distance = 0;
              for (unsigned int axis = 0; axis < from.dimension; ++axis)
                distance = std::max(distance, std::abs(p[axis] - q[axis]));
              if (distance < nearest)
                {
                  nearest               = distance;
                  partners[entry.first] = it->second;
                }
            }
          if (nearest == tolerance)
            refuse_mismatch(from, to, "node", entry.first);
        }
      return partners;
    }

    void
    require_matching_facets(
      const Side                                   &from,
      const Side                                   &to,
      const std::map<std::uint64_t, std::uint64_t> &partners)
    {
      for (const auto &facet : from.facets)
        {
          std::set<std::uint64_t> image;
          for (const std::uint64_t vertex : facet)
            image.insert(partners.at(vertex));
          if (!to.facets.contains(image))
            refuse_mismatch(from, to, "face with a corner", *facet.begin());
        }
    }

    /// Sets of partners, each known by its lowest number.
    class Chains
    {
    public:
      void
      join(const std::uint64_t a, const std::uint64_t b)
      {
        const auto [low, high] = std::minmax({lowest(a), lowest(b)});
        if (low != high)
          lower[high] = low;
      }

      /// In ascending order.
      std::vector<Link>
      links() const
      {
        std::vector<Link> result;
        result.reserve(lower.size());
        for (const auto &entry : lower)
          result.push_back({{entry.first, lowest(entry.first)}});
        return result;
      }

    private:
      std::uint64_t
      lowest(std::uint64_t number) const
      {
        while (lower.contains(number))
          number = lower.at(number);
        return number;
      }

      std::map<std::uint64_t, std::uint64_t> lower;
    };

    std::vector<Link>
    find_links(const Mesh                &mesh,
               const MeshSettings        &settings,
               const std::vector<Corner> &corners,
               const bool                 check_facets)
    {
      Chains     chains;
      const auto match = [&](const Side &from, const Side &to) {
        const auto partners =
          match_vertices(from, to, units_for(from, to, settings.dimension));
        if (check_facets)
          require_matching_facets(from, to, partners);
        for (const auto &[a, b] : partners)
          chains.join(a, b);
      };
      for (const auto &[first, second] : settings.periodic_pairs)
        {
          const Side a(mesh, first, corners), b(mesh, second, corners);
          match(a, b);
          match(b, a);
        }
      return chains.links();
    }

    std::vector<std::uint64_t>
    follow_links(std::vector<std::uint64_t> numbers,
                 const std::vector<Link>   &links)
    {
      for (std::uint64_t &number : numbers)
        if (const auto link =
              std::ranges::lower_bound(links, Link{{number, 0}});
            link != links.end() && link->front() == number)
          number = link->back();
      return numbers;
    }
  } // namespace

  std::uint16_t
  find_periodic_boundary(const std::vector<std::string> &names,
                         const std::string              &name)
  {
    auto found = std::ranges::find(names, name);
    if (found == names.end())
      found = std::ranges::find_if(names, [&](const std::string &other) {
        return boost::iequals(other, name);
      });
    if (found == names.end())
      throw input_error("The periodic boundary \"",
                        name,
                        "\" is not in the mesh. Use one of its boundaries: ",
                        boost::join(names, ", "),
                        ".");
    return static_cast<std::uint16_t>(found - names.begin());
  }

  std::vector<std::uint64_t>
  shared_numbers_of(const Mesh &whole, const MeshSettings &settings)
  {
    return follow_links(
      whole.numbers,
      find_links(whole, settings, periodic_corners(whole, settings), false));
  }

  void
  join_periodic_boundaries(Mesh               &piece,
                           const MeshSettings &settings,
                           const Communicator &communicator)
  {
    std::vector<Corner> corners;
    communicator.collectively(
      [&] { corners = periodic_corners(piece, settings); });
    corners = communicator.gather(corners);

    std::vector<Link> links;
    communicator.collectively([&] {
      if (communicator.is_root())
        links = find_links(piece, settings, corners, true);
    });
    piece.shared_numbers =
      follow_links(piece.numbers, communicator.all_gather(links));

    const auto boundaries = periodic_boundaries(piece, settings);
    std::erase_if(piece.facets, [&](const BoundaryFacet &facet) {
      return boundaries.contains(facet.boundary);
    });
  }
} // namespace pentaflow
