#pragma once

#include "solver/assembly/slab_equations.h"

namespace pentaflow::inline solver
{
  /// Collective. Whether the residual at @p Y is no more than what the last
  /// digit of the pressures makes. Overwrites the residual of the @p equations.
  bool
  is_round_off(SlabEquations          &equations,
               const PseudoTime       &measure,
               std::span<const double> Y,
               const FlowScales       &scales);
} // namespace pentaflow::inline solver
