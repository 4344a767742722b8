#pragma once

#include <pentaflow/slab/slab.h>

namespace pentaflow::inline slab
{
  /// The parts of a slab that share no node, numbered alike on all ranks.
  struct ConnectedParts
  {
    /// Collective.
    explicit ConnectedParts(const Slab &slab);

    using Join = std::function<void(Index, Index)>;

    /// Collective. Of any @p nodes. @p for_each_link calls a Join with the
    /// pairs that are connected.
    ConnectedParts(const NodeLayout                        &nodes,
                   const std::function<void(const Join &)> &for_each_link);

    std::size_t        count = 0;
    std::vector<Index> of_node;
  };
} // namespace pentaflow::inline slab
