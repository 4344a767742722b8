#pragma once

#include "level_sets.h"

namespace pentaflow::inline slab
{
  /// The connected parts that some links make of a few of the nodes.
  struct LinkedParts
  {
    /// A node that stands alone is linked to itself.
    using Links = std::vector<std::pair<Index, Index>>;

    /// Collective.
    LinkedParts(const NodeLayout &nodes, const Links &links);

    /// Their numbers are below this, and alike on all ranks.
    std::size_t count = 0;

    /// It is no_index for the other nodes.
    std::vector<Index> of_node;
  };

  /**
   * Collective. The connected patches in which bodies lie on the mesh's
   * boundary or on each other. Two bodies that touch share their patch. In one
   * dimension, the walls of the tube lie along all that is solid. The nodes are
   * those of the uncut slab.
   */
  LinkedParts
  find_patches(const LevelSets &levels);

  /// Whether a @p facet of a cell with these @p corners lies on the axis, where
  /// it covers nothing.
  bool
  lies_on_axis(const Slab            &slab,
               std::span<const Index> corners,
               const BoundaryFacet   &facet);
} // namespace pentaflow::inline slab
