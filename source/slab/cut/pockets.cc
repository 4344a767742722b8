#include "pockets.h"

#include <pentaflow/geometry/simplices.h>
#include <pentaflow/slab/connected_parts.h>

#include <algorithm>

#include "slab/keys.h"

namespace pentaflow::inline slab
{
  namespace
  {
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
    ConnectedParts    parts(slab);
    const std::size_t count = parts.count;
    of_node                 = std::move(parts.of_node);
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
