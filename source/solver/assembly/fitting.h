#pragma once

#include <pentaflow/geometry/cell_fits.h>
#include <pentaflow/slab/slab.h>
#include <pentaflow/solver/problem.h>

#include <algorithm>

// When the given fields are fitted to a slab, and how closely they are
// searched.

namespace pentaflow::inline solver
{
  /// Collective. Whether its points may lie elsewhere in the next slab.
  inline bool
  may_move(const Slab &slab)
  {
    return slab.nodes->communicator().any(
      slab.unstructured || !slab.velocities.empty() ||
      std::ranges::any_of(
        slab.bodies, [](const auto &body) { return body && body->moves; }));
  }

  /// A fit that @p lasts is made again whenever the cells change.
  inline double
  probes_for(const Problem &problem, const Slab &slab, const bool lasts)
  {
    const double duration = problem.end_time - problem.start_time;
    return geometry::probes_for(lasts || duration == 0 ?
                                  0.25 :
                                  (slab.end_time - slab.start_time) / duration);
  }
} // namespace pentaflow::inline solver
