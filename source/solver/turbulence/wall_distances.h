#pragma once

#include <pentaflow/boundary/condition.h>
#include <pentaflow/slab/slab.h>

namespace pentaflow::inline solver
{
  /**
   * Collective. For each node of a @p slab: how far it is from the nearest wall
   * at its own time, also across periodic boundaries. Under a wall law it is at
   * least wall_law_offset().
   *
   * Each rank gets the facets of all walls, and searches for its own nodes.
   */
  std::vector<double>
  wall_distances(const Slab                           &slab,
                 const std::vector<const Condition *> &conditions);
} // namespace pentaflow::inline solver
