#pragma once

#include <pentaflow/base/point.h>
#include <pentaflow/base/small_matrix.h>

#include <span>
#include <vector>

namespace pentaflow::inline mesh
{
  /// The simplices of a whole mesh whose boundary is to move.
  struct MovableCells
  {
    unsigned int             dimension;
    std::span<const Index>   corners;
    const std::vector<bool> &is_inner;

    /// Of each vertex: the first of its periodic partners, which all move
    /// alike.
    std::span<const Index> partners;
  };

  /// Moves the @p points along their @p ways, and takes those inner ones along
  /// that are in the way. Where a cell would still be crushed, it goes only a
  /// part of the way, and leaves the rest in @p ways.
  void
  move_as_cells_allow(const MovableCells     &cells,
                      std::vector<Point>     &points,
                      std::vector<Vector<3>> &ways);
} // namespace pentaflow::inline mesh
