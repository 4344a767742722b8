#pragma once

#include <string>

#include "solver/assembly/slab_equations.h"

namespace pentaflow::inline solver
{
  /// Collective. Names the unknown, the place and the time at which Newton's
  /// last @p update was largest.
  std::string
  worst_place(const SlabEquations    &equations,
              std::span<const double> Y,
              std::span<const double> update,
              double                  sound_speed);
} // namespace pentaflow::inline solver
