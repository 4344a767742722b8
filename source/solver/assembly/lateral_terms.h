#pragma once

#include <pentaflow/solver/interior_terms.h>
#include <pentaflow/solver/march.h>

#include "boundary_nodes.h"

namespace pentaflow::inline solver
{
  /// Collective. Adds the integral over a slab's lateral facets.
  void
  add_lateral_terms(const Problem                        &problem,
                    const Slab                           &slab,
                    const std::vector<const Condition *> &conditions,
                    const BoundaryNodes                  &nodes,
                    const Assembly                       &assembly);

  /**
   * What each share of a boundary node hands to its boundary during the slab:
   * the flux through its facets, and the @p residual of the rows that it
   * imposes. So these balance the discrete equations.
   */
  std::vector<Flow>
  boundary_flows(const Problem                        &problem,
                 const Slab                           &slab,
                 const std::vector<const Condition *> &conditions,
                 const BoundaryNodes                  &nodes,
                 std::span<const double>               Y,
                 std::span<const double>               residual);


} // namespace pentaflow::inline solver
