#pragma once

#include <pentaflow/slab/slab_builder.h>

#include "columns.h"

namespace pentaflow::inline slab
{
  /**
   * Collective. The substeps for the slab after @p slab, which stands on the
   * @p columns above the @p mesh: most where the flow changed most, and as far
   * around as sound can travel in @p n_slabs slabs. The @p vertices are
   * the nodes of columns of one point.
   */
  Intervals
  choose_substeps(const TimeSettings &time,
                  const Mesh         &mesh,
                  const ColumnNodes  &vertices,
                  const Columns      &columns,
                  const Slab         &slab,
                  const Activity     &activity,
                  double              n_slabs);
} // namespace pentaflow::inline slab
