#pragma once

#include <pentaflow/linear/block_matrix.h>

namespace pentaflow::inline linear
{
  /// Groups of neighbouring nodes, which are the nodes of a coarser level. None
  /// crosses from rank to rank.
  struct Aggregates
  {
    /// Collective.
    Aggregates(const NodeLayout &nodes, const Sparsity &sparsity);

    /// Of each fine node, ghosts included.
    std::vector<Index> of_node;

    std::shared_ptr<const NodeLayout> layout;
  };
} // namespace pentaflow::inline linear
