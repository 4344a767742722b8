#include "pockets.h"

#include <pentaflow/geometry/simplices.h>

#include <boost/pending/disjoint_sets.hpp>

#include <algorithm>
#include <cmath>
#include <limits>

#include "slab/keys.h"

namespace pentaflow::inline slab
{
  namespace
  {
    /// For each node, one that stands for all it is connected to on this rank.
    std::vector<Index>
    local_roots(const Slab &slab)
    {
      boost::disjoint_sets_with_storage<> sets(slab.nodes->size());
      for (Index c = 0; c < slab.n_cells(); ++c)
        for (const Index p : slab.cell(c).subspan(1))
          sets.union_set(slab.node_of_point[slab.cell(c)[0]],
                         slab.node_of_point[p]);

      std::vector<Index> roots(slab.nodes->size());
      for (Index node = 0; node < roots.size(); ++node)
        roots[node] = static_cast<Index>(sets.find_set(node));
      return roots;
    }

    /// Collective. For each node, the number of its pocket, and their count.
    std::pair<std::vector<Index>, std::size_t>
    number_pockets(const Slab &slab)
    {
      const Communicator      &comm  = slab.nodes->communicator();
      const std::vector<Index> roots = local_roots(slab);

      // Each root has a label of its own, and the lowest spreads over the
      // ranks.
      const auto own_label = [&comm](const Index root) {
        return std::ldexp(comm.rank(), 32) + root;
      };
      std::vector<double> labels(roots.size());
      std::ranges::transform(roots, labels.begin(), own_label);
      for (bool changed = comm.size() > 1; changed; changed = comm.any(changed))
        {
          std::vector<double> heard = labels;
          slab.nodes->update_ghosts(heard, 1);
          changed = false;
          for (Index node = 0; node < roots.size(); ++node)
            if (heard[node] < labels[roots[node]])
              {
                labels[roots[node]] = heard[node];
                changed             = true;
              }
          for (Index node = 0; node < roots.size(); ++node)
            labels[node] = labels[roots[node]];
        }

      std::vector<double> survivors;
      for (Index node = 0; node < roots.size(); ++node)
        if (labels[node] == own_label(node))
          survivors.push_back(labels[node]);
      survivors = comm.all_gather(survivors);

      std::vector<Index> numbers(roots.size());
      for (Index node = 0; node < roots.size(); ++node)
        numbers[node] =
          static_cast<Index>(std::ranges::lower_bound(survivors, labels[node]) -
                             survivors.begin());
      return {numbers, survivors.size()};
    }

    /// Collective. Each pocket's part of the spatial @p simplices.
    std::vector<Pocket::Level>
    measure(const Slab               &slab,
            const std::vector<Index> &simplices,
            const Pockets            &pockets)
    {
      // Of each pocket: the moment, the volume and the count of whole cells.
      constexpr std::size_t stride = 5;
      std::vector<double>   sums(stride * pockets.all.size(), 0.);

      const unsigned int n = slab.dimension + 1;

      for (std::size_t s = 0; s < simplices.size() / n; ++s)
        if (const auto corners = entries_of(simplices, s, n);
            owns_point(slab, corners[0]))
          {
            double *const sum =
              &sums[stride * pockets.of_node[slab.node_of_point[corners[0]]]];
            const Point  center = centroid(slab.points, corners);
            const double volume = volume_of(slab.points, corners) *
                                  coordinate_weight(slab.coordinates, center);
            for (unsigned int i = 0; i < 3; ++i)
              sum[i] += volume * center[i];
            sum[3] += volume;
            if (std::ranges::all_of(corners, [&](const Index p) {
                  return is_vertex_key(slab.keys[p]);
                }))
              ++sum[4];
          }
      slab.nodes->communicator().sum(sums);

      std::vector<Pocket::Level> levels;
      for (std::size_t i = 0; i < sums.size(); i += stride)
        levels.push_back({sums[i + 3],
                          {{sums[i], sums[i + 1], sums[i + 2], 0}},
                          sums[i + 4] > 0});
      return levels;
    }
  } // namespace

  Point
  Pocket::Level::center() const
  {
    return {{moment[0] / volume, moment[1] / volume, moment[2] / volume, 0}};
  }

  Pockets::Pockets(const Slab &slab, const std::vector<bool> &is_wall)
  {
    std::size_t count        = 0;
    std::tie(of_node, count) = number_pockets(slab);
    all.resize(count);

    std::vector<double> openings(count, 0.);
    for (const BoundaryFacet &facet : slab.lateral_facets)
      if (!is_wall[facet.boundary])
        openings[of_node[slab.node_of_point[slab.cell(facet.cell)[0]]]] = 1;
    slab.nodes->communicator().max(openings);

    const bool is_steady = slab.cell_type == Slab::Cells::steady;
    const auto bottoms =
      measure(slab, is_steady ? slab.cell_points : slab.bottom, *this);
    const auto tops = measure(slab, slab.top, *this);
    for (std::size_t i = 0; i < count; ++i)
      all[i] = {bottoms[i], tops[i], openings[i] > 0};
  }
} // namespace pentaflow::inline slab
