#pragma once

#include "slab_equations.h"

namespace pentaflow
{
  /// Collective. Whether the residual at @p Y is no more than what the last
  /// digit of the pressures makes. Overwrites the residual of the @p equations.
  bool
  is_round_off(SlabEquations          &equations,
               const PseudoTime       &measure,
               std::span<const double> Y,
               const FlowScales       &scales);
} // namespace pentaflow
