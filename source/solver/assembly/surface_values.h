#pragma once

#include "slab_equations.h"

namespace pentaflow::inline solver
{
  /// Collective. At each node of a @p boundary, and zero off it. The @p
  /// densities are what passes it there, for @p Y.
  std::vector<SurfaceValues>
  surface_values(const SlabEquations    &equations,
                 std::span<const double> Y,
                 std::span<const Flow>   densities,
                 unsigned int            boundary);

  /// Collective. A note if the cells on a wall without a law are too high for
  /// the turbulence model; else nothing.
  std::string
  advise_wall_law(const SlabEquations &equations, const SolvedSlab &solved);
} // namespace pentaflow::inline solver
