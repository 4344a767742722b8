#pragma once

#include "level_sets.h"

namespace pentaflow::inline slab
{
  /**
   * The connected patches in which bodies lie on the mesh's boundary or on each
   * other. Two bodies that touch share their patch. In one dimension, the walls
   * of the tube lie along all that is solid.
   */
  struct Patches
  {
    /// Collective.
    explicit Patches(const LevelSets &levels);

    /// Their numbers are below this, and alike on all ranks.
    std::size_t count = 0;

    /// For each point of the uncut slab, or no_index.
    std::vector<Index> of_point;
  };

  /// Whether a @p facet of a cell with these @p corners lies on the axis, where
  /// it covers nothing.
  bool
  lies_on_axis(const Slab            &slab,
               std::span<const Index> corners,
               const BoundaryFacet   &facet);
} // namespace pentaflow::inline slab
