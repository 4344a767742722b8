#pragma once

#include <pentaflow/slab/slab.h>

#include <algorithm>

namespace pentaflow::inline solver
{
  /// A solution of a slab, as a guess for another cut of it.
  class LastTry
  {
  public:
    LastTry(const Slab &slab, std::vector<double> Y)
      : values(std::move(Y))
    {
      for (Index p = 0; p < slab.points.size(); ++p)
        nodes.emplace_back(slab.keys[p], slab.node_of_point[p]);
      std::ranges::sort(nodes);
    }

    /// Collective. Overwrites the @p n values in @p Y of each node that both
    /// have.
    void
    hand_to(const Slab             &slab,
            const unsigned int      n,
            const std::span<double> Y) const
    {
      for (Index p = 0; p < slab.points.size(); ++p)
        if (const auto found = std::ranges::lower_bound(
              nodes, std::pair(slab.keys[p], Index{0}));
            found != nodes.end() && found->first == slab.keys[p])
          std::copy_n(&values[std::size_t{found->second} * n],
                      n,
                      &Y[std::size_t{slab.node_of_point[p]} * n]);
      slab.nodes->update_ghosts(Y, n);
    }

  private:
    std::vector<std::pair<NodeKey, Index>> nodes;
    std::vector<double>                    values;
  };
} // namespace pentaflow::inline solver
