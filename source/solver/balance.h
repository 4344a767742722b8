#pragma once

#include "slab_equations.h"

namespace pentaflow
{
  /**
   * Collective. What the boundaries and the sources of a steady state leave
   * over, of mass or of energy, as a fraction of what passes the boundaries.
   * Overwrites the residual of the @p equations.
   */
  double
  imbalance(SlabEquations          &equations,
            std::span<const double> Y,
            const FlowScales       &scales);
} // namespace pentaflow
