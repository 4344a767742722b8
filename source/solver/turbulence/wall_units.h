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

  /// Collective. A note if the cells on a wall without a law are too high for
  /// the turbulence model; else nothing.
  std::string
  advise_wall_law(const SlabEquations    &equations,
                  std::span<const double> Y,
                  std::span<const Flow>   passed);
} // namespace pentaflow::inline solver
