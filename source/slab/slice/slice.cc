#include <pentaflow/geometry/simplices.h>
#include <pentaflow/slab/slice.h>

#include <algorithm>
#include <cassert>

#include "cross_section.h"
#include "slab/keys.h"

namespace pentaflow::inline slab
{
  namespace
  {
    /// A lateral facet gives a face if `dimension` of its points are in the
    /// slice.
    void
    add_level_faces(const Slab               &slab,
                    const std::vector<Index> &in_slice,
                    Slice                    &slice)
    {
      const bool prisms = slab.cell_type == Slab::Cells::prisms;
      for (const auto [cell, opposite, boundary] : slab.lateral_facets)
        {
          const std::size_t before  = slice.face_points.size();
          const auto        corners = slab.cell(cell);
          for (unsigned int i = 0; i < corners.size(); ++i)
            if ((prisms ? i % (slab.dimension + 1) : i) != opposite &&
                in_slice[corners[i]] != no_index)
              slice.face_points.push_back(in_slice[corners[i]]);

          if (slice.face_points.size() == before + slab.dimension)
            slice.face_boundaries.push_back(boundary);
          else
            slice.face_points.resize(before);
        }
    }

    /// Adds the point at the slice's time in the column from @p bottom to @p
    /// top.
    void
    add_point_between(const Slab &slab,
                      const Index bottom,
                      const Index top,
                      Slice      &slice)
    {
      const auto time_of = [&](const Index p) {
        return slab.points[p][time_axis];
      };
      const double reached =
        slice.time - level_tolerance * (slab.end_time - slab.start_time);
      Index to = std::min(bottom + 1, top);
      while (to < top && time_of(to) < reached)
        ++to;
      const Index  from = to > bottom ? to - 1 : to;
      const double fraction =
        from == to ?
          0 :
          std::min(
            1., (slice.time - time_of(from)) / (time_of(to) - time_of(from)));
      add_point(
        slab, from, to, fraction, without_level(slab.keys[bottom]), slice);
    }

    /**
     * Takes the simplices in @p from, moved toward those in @p to until the
     * slice's time. The points keep the slab's order.
     */
    void
    copy_level(const Slab               &slab,
               const std::vector<Index> &from,
               const std::vector<Index> &to,
               Slice                    &slice)
    {
      std::vector<Index> partner(slab.points.size(), no_index);
      for (std::size_t i = 0; i < from.size(); ++i)
        partner[from[i]] = to[i];

      std::vector<Index> in_slice(slab.points.size(), no_index);
      for (Index p = 0; p < slab.points.size(); ++p)
        if (partner[p] != no_index)
          {
            in_slice[p] = static_cast<Index>(slice.points.size());
            add_point_between(slab, p, partner[p], slice);
          }

      slice.cell_points.reserve(from.size());
      for (const Index p : from)
        slice.cell_points.push_back(in_slice[p]);
      add_level_faces(slab, in_slice, slice);
    }

    /// A simplex belongs to the owner of its point with the lowest key.
    std::vector<bool>
    ownership(const Slice              &slice,
              const std::vector<Index> &simplices,
              const unsigned int        size)
    {
      std::vector<bool> owned(simplices.size() / size, true);
      if (std::ranges::all_of(slice.point_is_owned, std::identity()))
        return owned;

      for (std::size_t s = 0; s < owned.size(); ++s)
        owned[s] = slice.point_is_owned[std::ranges::min(
          entries_of(simplices, s, size), {}, [&slice](const Index p) {
            return slice.keys[p];
          })];
      return owned;
    }
  } // namespace

  Slice
  slice_at(const Slab &slab, const double time)
  {
    const double length    = slab.end_time - slab.start_time;
    const double tolerance = level_tolerance * length;
    assert(length == 0 || (time >= slab.start_time - 1e-6 * length &&
                           time <= slab.end_time + 1e-6 * length));

    Slice slice;
    slice.dimension   = slab.dimension;
    slice.coordinates = slab.coordinates;
    slice.time        = slab.start_time;
    if (slab.cell_type == Slab::Cells::steady)
      copy_level(slab, slab.cell_points, slab.cell_points, slice);
    else if (time - slab.start_time <= tolerance)
      copy_level(slab, slab.bottom, slab.bottom, slice);
    else if (slab.end_time - time <= tolerance)
      {
        slice.time = slab.end_time;
        copy_level(slab, slab.top, slab.top, slice);
      }
    else
      {
        slice.time = time;
        if (slab.cell_type == Slab::Cells::prisms)
          copy_level(slab, slab.bottom, slab.top, slice);
        else
          cut_simplices(slab, slice);
      }

    slice.cell_is_owned =
      ownership(slice, slice.cell_points, slab.dimension + 1);
    slice.face_is_owned = ownership(slice, slice.face_points, slab.dimension);
    return slice;
  }

  bool
  MeshChangeDetector::has_changed(const Slice        &slice,
                                  const Communicator &communicator)
  {
    const auto same_place = [](const Point &a, const Point &b) {
      return a[0] == b[0] && a[1] == b[1] && a[2] == b[2];
    };
    if (!communicator.any(
          is_blank || cell_points != slice.cell_points ||
          cell_is_owned != slice.cell_is_owned ||
          face_boundaries != slice.face_boundaries ||
          !std::ranges::equal(points, slice.points, same_place)))
      return false;
    is_blank        = false;
    points          = slice.points;
    cell_points     = slice.cell_points;
    cell_is_owned   = slice.cell_is_owned;
    face_boundaries = slice.face_boundaries;
    return true;
  }

  std::vector<double>
  Slice::interpolate(const std::span<const double> node_values,
                     const unsigned int            stride) const
  {
    if (node_values.empty())
      return {};
    std::vector<double> values;
    values.reserve(sources.size() * stride);
    for (const auto [from, to, fraction] : sources)
      for (std::size_t i = 0; i < stride; ++i)
        values.push_back(between(node_values[std::size_t{from} * stride + i],
                                 node_values[std::size_t{to} * stride + i],
                                 fraction));
    return values;
  }
} // namespace pentaflow::inline slab
