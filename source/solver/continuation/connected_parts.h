#pragma once

#include <pentaflow/slab/slab.h>

namespace pentaflow::inline solver
{
  /// The parts of a slab that share no node, numbered alike on all ranks.
  struct ConnectedParts
  {
    /// Collective.
    explicit ConnectedParts(const Slab &slab);

    std::size_t        count = 0;
    std::vector<Index> of_node;
  };
} // namespace pentaflow::inline solver
