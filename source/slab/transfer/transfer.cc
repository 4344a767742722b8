#include <pentaflow/base/error.h>
#include <pentaflow/geometry/simplices.h>
#include <pentaflow/slab/own_places.h>
#include <pentaflow/slab/transfer.h>

#include <algorithm>
#include <cassert>

#include "slab/keys.h"
#include "slice_lookup.h"

namespace pentaflow::inline slab
{
  namespace
  {
    /// The point that speaks for each node: of periodic partners, whose initial
    /// values may differ, the one with the lowest key.
    std::vector<Index>
    point_of_each_node(const Slab &slab)
    {
      std::vector<Index> points(slab.nodes->size(), no_index);
      for (Index p = 0; p < slab.points.size(); ++p)
        if (Index &chosen = points[slab.node_of_point[p]];
            chosen == no_index || slab.keys[p] < slab.keys[chosen])
          chosen = p;
      return points;
    }

    /// Every level of a vertex takes the vertex's value.
    std::vector<double>
    carry_by_key(const SliceValues &top, const Slab &next)
    {
      if (!next.bodies.empty() && next.cell_type != Slab::Cells::steady)
        {
          std::vector<bool> speaks(next.points.size(), false);
          for (const Index p : point_of_each_node(next))
            speaks[p] = true;
          return carry_into_cut(top, next, speaks);
        }

      std::vector<NodeKey> vertex_keys;
      std::vector<Index>   vertex_of_point(next.points.size());
      for (Index p = 0; p < next.points.size(); ++p)
        {
          const NodeKey key = without_level(next.keys[p]);
          if (vertex_keys.empty() || vertex_keys.back() != key)
            vertex_keys.push_back(key);
          vertex_of_point[p] = static_cast<Index>(vertex_keys.size() - 1);
        }

      // As long as the partition stays, there is nothing to search for.
      std::vector<double>     fetched;
      std::span<const double> vertex_values = top.values;
      if (top.communicator.any(vertex_keys != top.slice.keys))
        vertex_values = fetched = fetch_by_key(top, vertex_keys);

      std::vector<double> values;
      values.reserve(std::size_t{next.nodes->size()} * top.stride);
      for (const Index p : point_of_each_node(next))
        for (unsigned int i = 0; i < top.stride; ++i)
          values.push_back(
            vertex_values[std::size_t{vertex_of_point[p]} * top.stride + i]);
      return values;
    }

    /// Collective. Whether the @p bottom has the vertices and cells of the top.
    bool
    matches(const SliceValues &top, const Slice &bottom)
    {
      std::vector<Point> places = bottom.points;
      for (Index c = 0; c < bottom.cell_is_owned.size(); ++c)
        if (bottom.cell_is_owned[c])
          places.push_back(
            centroid(bottom.points,
                     entries_of(bottom.cell_points, c, bottom.dimension + 1)));

      const auto fits    = fetch_by_place(top, places).fits;
      bool       differs = false;
      for (std::size_t i = 0; i < fits.size(); ++i)
        differs |=
          fits[i] != (i < bottom.points.size() ? Samples::Fit::vertex :
                                                 Samples::Fit::centroid);

      const auto surplus = std::ranges::count(top.slice.cell_is_owned, true) -
                           std::ranges::count(bottom.cell_is_owned, true);
      differs |= top.communicator.sum(static_cast<double>(surplus)) != 0;
      return !top.communicator.any(differs);
    }

    /// The two sides of a thin wall have their vertices in the same places. To
    /// tell them apart, the bottom's are moved into one of their cells, by so
    /// little that they still count as vertices.
    std::vector<Point>
    nudged_points(const Slab &slab)
    {
      constexpr double   nudge  = 1e-7;
      const unsigned int n      = slab.dimension + 1;
      std::vector<Point> points = slab.points;
      for (std::size_t c = 0; c < slab.bottom.size() / n; ++c)
        {
          const auto  corners = entries_of(slab.bottom, c, n);
          const Point center  = centroid(slab.points, corners);
          for (const Index p : corners)
            points[p] = between(slab.points[p], center, nudge);
        }
      return points;
    }

    std::vector<double>
    carry_by_place(const SliceValues &top, const Slab &next, const Notes &notes)
    {
      if (!top.communicator.any(!top.slice.cell_points.empty()))
        throw input_error("The space-time mesh has no facets at the time ",
                          top.slice.time,
                          ", from which a slab could start. Give each slab a "
                          "flat bottom and a flat top.");

      const Slice bottom   = slice_at(next, next.start_time);
      const bool  is_exact = matches(top, bottom);
      if (!is_exact && notes)
        notes("The bottom of a slab has other cells than the top before it. "
              "The solution is interpolated there, so mass is not conserved "
              "exactly.");

      const std::vector<Point> points =
        is_exact ? nudged_points(next) : next.points;
      std::vector<Point> places;
      for (const Index p : point_of_each_node(next))
        places.push_back(points[p]);
      if (!is_exact)
        {
          const std::vector<Point> own =
            own_places_in_other_mesh(bottom, top.communicator);
          for (std::size_t p = 0; p < own.size(); ++p)
            if (const auto [from, to, fraction] = bottom.sources[p];
                own[p] != bottom.points[p])
              places[fraction < 0.5 ? from : to] = own[p];
        }
      return fetch_by_place(top, places).values;
    }
  } // namespace

  std::vector<double>
  carry_over(const Slice                  &top,
             const std::span<const double> values,
             const unsigned int            stride,
             const Slab                   &next,
             const Notes                  &notes)
  {
    const SliceValues source{top, values, stride, next.nodes->communicator()};
    assert(values.size() == top.points.size() * stride);
    std::vector<double> result = next.unstructured ?
                                   carry_by_place(source, next, notes) :
                                   carry_by_key(source, next);
    next.nodes->update_ghosts(result, stride);
    return result;
  }

  std::vector<Index>
  nodes_above(const Slab &slab)
  {
    const auto sorted = [&](const std::vector<Index> &simplices) {
      std::vector<bool> is_used(slab.points.size());
      for (const Index p : simplices)
        is_used[p] = true;
      std::vector<std::pair<NodeKey, Index>> nodes;
      for (Index p = 0; p < is_used.size(); ++p)
        if (is_used[p])
          nodes.emplace_back(without_level(slab.keys[p]),
                             slab.node_of_point[p]);
      std::ranges::sort(nodes);
      return nodes;
    };

    const auto         tops = sorted(slab.top);
    std::vector<Index> above(slab.nodes->size(), no_index);
    for (const auto &[key, node] : sorted(slab.bottom))
      if (const auto found =
            std::ranges::lower_bound(tops, std::pair(key, Index{0}));
          found != tops.end() && found->first == key)
        above[node] = found->second;
    return above;
  }

  std::vector<double>
  values_at(const Snapshot              &state,
            const unsigned int           stride,
            const std::span<const Point> places,
            const Communicator          &communicator)
  {
    return fetch_by_place({state.slice, state.values, stride, communicator},
                          places)
      .values;
  }
} // namespace pentaflow::inline slab
