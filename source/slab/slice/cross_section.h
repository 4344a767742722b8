#pragma once

#include <pentaflow/slab/slice.h>

namespace pentaflow::inline slab
{
  /// Fills in the points, cells and faces of @p slice, whose time lies strictly
  /// between the two levels of a slab of simplices.
  void
  cut_simplices(const Slab &slab, Slice &slice);

  /// Appends the point at a @p fraction of the edge between two slab points.
  /// The owner of @p from owns it, since it holds all cells at that edge.
  void
  add_point(const Slab    &slab,
            Index          from,
            Index          to,
            double         fraction,
            const NodeKey &key,
            Slice         &slice);
} // namespace pentaflow::inline slab
