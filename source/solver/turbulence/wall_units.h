#pragma once

#include "solver/assembly/slab_equations.h"

namespace pentaflow::inline solver
{
  /// Collective. The height y+ of the cells at each node of a @p boundary, and
  /// zero off it. @p passed is what SlabEquations::flows() gave for @p Y.
  std::vector<double>
  wall_units(const SlabEquations    &equations,
             std::span<const double> Y,
             std::span<const Flow>   passed,
             unsigned int            boundary);
} // namespace pentaflow::inline solver
