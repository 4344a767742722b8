#pragma once

#include <pentaflow/solver/problem.h>

#include "boundary_nodes.h"

namespace pentaflow::inline solver
{
  /// The share of a given mass flow that a point gets whose vertices walls
  /// hold by a @p wall_share. Gas forced into those would raise the pressure
  /// there by rho c u.
  inline double
  open_share(const double wall_share)
  {
    return std::max(1 - wall_share, 0.0);
  }

  /// Collective. Finds the MassSpread of each boundary that gives its mass
  /// flow, and writes it into @p nodes.
  void
  spread_mass_flows(const Problem                        &problem,
                    const Slab                           &slab,
                    const std::vector<const Condition *> &conditions,
                    BoundaryNodes                        &nodes);
} // namespace pentaflow::inline solver
