#include "cross_section.h"

#include <pentaflow/geometry/simplices.h>
#include <pentaflow/geometry/staircases.h>

#include <boost/container/static_vector.hpp>

#include <algorithm>
#include <unordered_map>

#include "slab/keys.h"

// A plane meets a simplex in the pairs (corner above, corner below), which are
// triangulated in the order of their keys. A corner on the plane counts as
// above, which gives the limit from below: its pairs merge, and simplices that
// collapse are dropped.

namespace pentaflow::inline slab
{
  namespace
  {
    using Corners = boost::container::static_vector<Index, 5>;

    class Cutter
    {
    public:
      Cutter(const Slab &whole, Slice &result)
        : slab(whole)
        , slice(result)
        , tolerance(level_tolerance * (slab.end_time - slab.start_time))
      {
      }

      /// Appends the pieces of a cell, or of its facet opposite the corner
      /// @p omitted, to @p pieces. Returns their number.
      unsigned int
      cut(const Index cell, const Index omitted, std::vector<Index> &pieces)
      {
        Corners below, above;
        for (const Index p : slab.cell(cell))
          if (p != omitted)
            (height(p) < -tolerance ? below : above).push_back(p);
        if (below.empty() || above.empty())
          return 0;
        sort_by_key(below);
        sort_by_key(above);

        unsigned int n_pieces = 0;
        for_each_staircase(
          above.size(), below.size(), [&](const std::span<const Stair> stairs) {
            if (collapses(stairs, above))
              return;
            for (const auto [a, b] : stairs)
              pieces.push_back(point_between(below[b], above[a]));
            ++n_pieces;
          });
        return n_pieces;
      }

    private:
      double
      height(const Index point) const
      {
        return slab.points[point][time_axis] - slice.time;
      }

      bool
      is_on_plane(const Index point) const
      {
        return std::abs(height(point)) <= tolerance;
      }

      void
      sort_by_key(Corners &corners) const
      {
        for (auto rest = corners.begin(); rest != corners.end(); ++rest)
          std::iter_swap(
            rest,
            std::min_element(rest, corners.end(), [this](Index a, Index b) {
              return slab.keys[a] < slab.keys[b];
            }));
      }

      /// Whether the path pairs a corner on the plane with two below it.
      bool
      collapses(const std::span<const Stair> stairs, const Corners &above) const
      {
        for (std::size_t step = 1; step < stairs.size(); ++step)
          if (stairs[step].row == stairs[step - 1].row &&
              is_on_plane(above[stairs[step].row]))
            return true;
        return false;
      }

      Index
      point_between(const Index below, const Index above)
      {
        const Index from = is_on_plane(above) ? above : below;
        const auto [entry, is_new] =
          point_of_edge.try_emplace(std::uint64_t{from} << 32 | above,
                                    static_cast<Index>(slice.points.size()));
        if (is_new)
          add_point(
            slab,
            from,
            above,
            from == above ? 0 : height(from) / (height(from) - height(above)),
            edge_key(slab.keys[from], slab.keys[above]),
            slice);
        return entry->second;
      }

      const Slab  &slab;
      Slice       &slice;
      const double tolerance;

      std::unordered_map<std::uint64_t, Index> point_of_edge;
    };
  } // namespace

  void
  cut_simplices(const Slab &slab, Slice &slice)
  {
    Cutter cutter(slab, slice);
    for (Index c = 0; c < slab.n_cells(); ++c)
      cutter.cut(c, no_index, slice.cell_points);

    for (const auto [cell, opposite, boundary] : slab.lateral_facets)
      {
        const unsigned int n_faces =
          cutter.cut(cell, slab.cell(cell)[opposite], slice.face_points);
        slice.face_boundaries.insert(
          slice.face_boundaries.end(), n_faces, boundary);
      }
  }

  void
  add_point(const Slab    &slab,
            const Index    from,
            const Index    to,
            const double   fraction,
            const NodeKey &key,
            Slice         &slice)
  {
    Point point      = between(slab.points[from], slab.points[to], fraction);
    point[time_axis] = slice.time;
    slice.points.push_back(point);
    slice.sources.push_back(
      {slab.node_of_point[from], slab.node_of_point[to], fraction});
    slice.keys.push_back(key);
    slice.point_is_owned.push_back(owns_point(slab, from));
    if (!slab.substeps.empty())
      slice.substeps.push_back(slab.substeps[fraction <= 0.5 ? from : to]);
  }
} // namespace pentaflow::inline slab
