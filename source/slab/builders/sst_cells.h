#pragma once

#include "columns.h"

namespace pentaflow::inline slab
{
  /// The simplices above a cell: one for each time interval of its vertices.
  unsigned int
  n_simplices(const Mesh &mesh, const Columns &columns, Index cell);

  /**
   * Fills the space between the @p columns with simplices, and sets the slab's
   * cells and lateral facets. The simplices above a cell are consecutive, and
   * as long as nothing moves, their edge determinants have the sign of its own.
   */
  void
  fill_with_simplices(const Mesh    &mesh,
                      const Columns &columns,
                      int            rank,
                      Slab          &slab);
} // namespace pentaflow::inline slab
