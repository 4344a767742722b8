#pragma once

#include <pentaflow/solver/problem.h>

#include "boundary_nodes.h"

namespace pentaflow::inline solver
{
  /**
   * Collective. Finds the Condition::Exhaust of each boundary that asks for it,
   * and writes it into @p nodes. A slab in time takes it from the state before.
   *
   * The Jacobian of a steady one takes it as given. That costs little, since
   * what enters the domain elsewhere decides what leaves.
   */
  void
  measure_exhausts(const Problem                        &problem,
                   const Slab                           &slab,
                   const std::vector<const Condition *> &conditions,
                   std::span<const double>               Y,
                   BoundaryNodes                        &nodes);
} // namespace pentaflow::inline solver
