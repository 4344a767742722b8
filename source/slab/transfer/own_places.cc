#include <pentaflow/geometry/simplices.h>
#include <pentaflow/geometry/vectors.h>
#include <pentaflow/slab/own_places.h>

#include <boost/container_hash/hash.hpp>

#include <algorithm>
#include <map>
#include <set>

#include "slab/keys.h"

namespace pentaflow::inline slab
{
  namespace
  {
    /// The boundary faces at each point that this rank owns.
    using FacesAt = std::map<Index, std::vector<std::size_t>>;

    FacesAt
    faces_at_points(const Slice &slice)
    {
      FacesAt faces;
      for (std::size_t i = 0; i < slice.face_points.size(); ++i)
        if (const Index p = slice.face_points[i]; slice.point_is_owned[p])
          faces[p].push_back(i / slice.dimension);
      return faces;
    }

    /// Whether two edges leave a @p point of the plane the same way.
    bool
    is_free_edge(const Slice                    &slice,
                 const Index                     point,
                 const std::vector<std::size_t> &faces)
    {
      // They are chords of one curve, which turns by a few degrees.
      constexpr double folded_cosine = 0.995;
      const auto       way           = [&](const std::size_t face) {
        return direction_of(from_to(
          slice.points[point],
          centroid(slice.points, entries_of(slice.face_points, face, 2))));
      };
      return slice.dimension == 2 && faces.size() == 2 &&
             dot(way(faces[0]), way(faces[1])) > folded_cosine;
    }

    /**
     * Collective. Those with two vertices in one place. Adaptation gives each
     * side further vertices, and of a plate in the plane it may keep only the
     * free edges.
     */
    std::set<std::uint16_t>
    two_sided_boundaries(const Slice        &slice,
                         const FacesAt      &faces,
                         const Communicator &comm)
    {
      struct Visit
      {
        Point         place;
        std::uint64_t vertex;
        std::uint64_t boundary;
      };

      std::set<std::uint16_t>         found;
      std::vector<std::vector<Visit>> outgoing(comm.size());
      for (const auto &[p, own] : faces)
        {
          // Points on a body may coincide for other reasons.
          if (!is_vertex_key(slice.keys[p]))
            continue;
          const NodeKey hash = {{boost::hash_value(slice.points[p]), 0}};
          std::set<std::uint16_t> boundaries;
          for (const std::size_t face : own)
            boundaries.insert(slice.face_boundaries[face]);
          for (const std::uint16_t boundary : boundaries)
            outgoing[meeting_place(hash, comm.size())].push_back(
              {slice.points[p], slice.keys[p][0], boundary});
          if (is_free_edge(slice, p, own))
            found.merge(boundaries);
        }

      std::vector<Visit> visits = joined(comm.exchange(outgoing));
      std::ranges::sort(visits, {}, &Visit::place);
      for (const Visit &visit : visits)
        for (auto other =
               std::ranges::lower_bound(visits, visit.place, {}, &Visit::place);
             other != visits.end() && other->place == visit.place;
             ++other)
          if (other->vertex != visit.vertex)
            found.insert(static_cast<std::uint16_t>(visit.boundary));
      const auto all = comm.all_gather(std::vector(found.begin(), found.end()));
      return {all.begin(), all.end()};
    }

    /// The sine of the largest angle between some @p faces that is no corner.
    double
    turn_between(const Slice &slice, const std::vector<std::size_t> &faces)
    {
      // Adaptation takes more than 40 degrees for a corner, and keeps it.
      constexpr double corner_sine = 0.643;

      std::vector<Vector<3>> normals;
      normals.reserve(faces.size());
      for (const std::size_t face : faces)
        normals.push_back(direction_of(spatial_part(
          area_vector(slice.points,
                      entries_of(slice.face_points, face, slice.dimension)))));
      double largest = 0;
      for (const Vector<3> &a : normals)
        for (const Vector<3> &b : normals)
          if (const double sine = length_of(cross(a, b)); sine < corner_sine)
            largest = std::max(largest, sine);
      return largest;
    }

    /// Collective. Each point on a thin wall steps towards the centre of its
    /// largest cell, by a part of the way that is @p by_turn of the wall's
    /// turn.
    std::vector<Point>
    stepped_off(const Slice        &slice,
                const double        by_turn,
                const Communicator &comm)
    {
      // A search tells this from the wall, and still takes it for the vertex.
      constexpr double least_step = 1e-6;

      FacesAt    faces     = faces_at_points(slice);
      const auto two_sided = two_sided_boundaries(slice, faces, comm);
      if (two_sided.empty())
        return slice.points;
      std::erase_if(faces, [&](const auto &entry) {
        return std::ranges::none_of(entry.second, [&](const std::size_t face) {
          return two_sided.contains(slice.face_boundaries[face]);
        });
      });

      std::map<Index, std::pair<double, Point>> largest_cells;
      for (std::size_t c = 0; c < slice.cell_is_owned.size(); ++c)
        for (const auto cell =
               entries_of(slice.cell_points, c, slice.dimension + 1);
             const Index p : cell)
          if (faces.contains(p))
            largest_cells[p] = std::max(
              largest_cells[p],
              {volume_of(slice.points, cell), centroid(slice.points, cell)});

      struct Step
      {
        NodeKey key;
        Point   place;
      };

      std::vector<Step> steps;
      steps.reserve(largest_cells.size());
      for (const auto &[p, cell] : largest_cells)
        steps.push_back(
          {slice.keys[p],
           shifted(slice.points[p],
                   std::clamp(
                     by_turn * turn_between(slice, faces[p]), least_step, 1.0),
                   from_to(slice.points[p], cell.second))});

      std::vector<Point> places = slice.points;
      const KeyDirectory directory(slice.keys);
      for (const auto &[key, place] : comm.all_gather(steps))
        if (const Index p = directory.find(key); p != no_index)
          places[p] = place;
      return places;
    }
  } // namespace

  std::vector<Point>
  own_places(const Slice &slice, const Communicator &communicator)
  {
    return stepped_off(slice, 0, communicator);
  }

  std::vector<Point>
  own_places_in_other_mesh(const Slice &slice, const Communicator &communicator)
  {
    // A chord of three edges of the length h lies 9/8 h times their turn off
    // the wall, and a cell's centre about 0.3 h.
    constexpr double by_turn = 4;
    return stepped_off(slice, by_turn, communicator);
  }
} // namespace pentaflow::inline slab
