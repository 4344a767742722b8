#pragma once

#include <pentaflow/slab/background.h>

namespace pentaflow::inline adaptation
{
  /**
   * Collective. For each node, the longest edge that its cells may have if the
   * @p bodies are to keep their curves, corners and thin parts, and the gaps
   * beside them several cells, for the time @p horizon. It is infinite far from
   * them. Corners and closing gaps would take any number of nodes, and get half
   * the size at which @p n_nodes would just cover the surfaces.
   */
  std::vector<double>
  sizes_for_bodies(const Background     &background,
                   std::span<const Body> bodies,
                   double                horizon,
                   double                n_nodes);
} // namespace pentaflow::inline adaptation
