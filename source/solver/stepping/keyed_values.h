#pragma once

#include <pentaflow/slab/slab.h>

#include <algorithm>

namespace pentaflow::inline solver
{
  /// Values at the nodes of a slab, to be handed to another cut of it.
  class KeyedValues
  {
  public:
    KeyedValues(const Slab &slab, std::vector<double> at_nodes)
      : values(std::move(at_nodes))
    {
      for (Index p = 0; p < slab.points.size(); ++p)
        nodes.emplace_back(slab.keys[p], slab.node_of_point[p]);
      std::ranges::sort(nodes);
    }

    /// Collective. Overwrites the @p n values in @p target of each node that
    /// both have.
    void
    hand_to(const Slab             &slab,
            const unsigned int      n,
            const std::span<double> target) const
    {
      for (Index p = 0; p < slab.points.size(); ++p)
        if (const auto found = std::ranges::lower_bound(
              nodes, std::pair(slab.keys[p], Index{0}));
            found != nodes.end() && found->first == slab.keys[p])
          std::copy_n(&values[std::size_t{found->second} * n],
                      n,
                      &target[std::size_t{slab.node_of_point[p]} * n]);
      slab.nodes->update_ghosts(target, n);
    }

  private:
    std::vector<std::pair<NodeKey, Index>> nodes;
    std::vector<double>                    values;
  };
} // namespace pentaflow::inline solver
