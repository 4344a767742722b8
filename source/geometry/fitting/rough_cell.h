#pragma once

#include "field_on_cell.h"

namespace pentaflow::inline geometry
{
  /// How much work a rough cell is worth.
  struct RoughCellBudget
  {
    /// To find its features, and to resolve them.
    unsigned int n_probes;
    unsigned int n_splits;
  };

  /**
   * The integrals of a @p cell's shape functions, times what its field has
   * beyond its interpolant. It is cut at the rising times in @p breaks, which
   * include the ends of the slab if there are any.
   */
  FieldOnCell::AtCorners
  moments_of_rough_cell(FieldOnCell            &cell,
                        std::span<const double> breaks,
                        const RoughCellBudget  &budget);
} // namespace pentaflow::inline geometry
