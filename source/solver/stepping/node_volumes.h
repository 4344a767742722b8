#pragma once

#include <pentaflow/geometry/simplices.h>
#include <pentaflow/slab/slab.h>

namespace pentaflow::inline solver
{
  /// Each owned node's share of the @p simplices of a @p slab's bottom or top.
  /// Ghosts get zero.
  inline std::vector<double>
  node_volumes(const Slab &slab, const std::vector<Index> &simplices)
  {
    const unsigned int  n = slab.dimension + 1;
    std::vector<double> volumes(slab.nodes->size());
    for (std::size_t s = 0; s < simplices.size() / n; ++s)
      {
        const auto   corners = entries_of(simplices, s, n);
        const double volume =
          volume_of(slab.points, corners) *
          coordinate_weight(slab.coordinates, centroid(slab.points, corners));
        for (const Index point : corners)
          if (const Index node = slab.node_of_point[point];
              slab.nodes->is_owned(node))
            volumes[node] += volume / n;
      }
    return volumes;
  }
} // namespace pentaflow::inline solver
