#pragma once

#include <pentaflow/boundary/condition.h>

#include "gap_walls.h"

namespace pentaflow::inline solver
{
  /**
   * Collective. The facets of all ranks that may bound a narrow gap, because
   * another wall faces them from a few cells away. Most slabs have none.
   *
   * Between two walls of the mesh itself, only a sharp throat counts, and only
   * in a steady run. A passage that was meshed is else the weak form's.
   */
  std::vector<WallFacet>
  find_facing_walls(const Slab                           &slab,
                    const std::vector<const Condition *> &conditions);

  /// Around a facet, as far as it reaches.
  Bounds
  reach_of(const WallFacet &facet, unsigned int dimension);

  /// The facets whose normals are more than 120 degrees from a @p normal.
  std::vector<const WallFacet *>
  opposing(std::span<const WallFacet *const> facets, const Vector<3> &normal);
} // namespace pentaflow::inline solver
