#pragma once

#include "solver/nonlinear/newton_step.h"

namespace pentaflow::inline solver
{
  /**
   * Collective. Scales the pressure in each sealed pocket of a solution @p Y,
   * so that its mass balances to round-off. What the tolerance leaves would add
   * up over the many swings of a free body, and shift its place of rest.
   */
  void
  balance_sealed_masses(NewtonStep &newton, std::span<double> Y);
} // namespace pentaflow::inline solver
