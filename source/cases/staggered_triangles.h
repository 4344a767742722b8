#pragma once

#include <pentaflow/mesh/mesh.h>

namespace pentaflow::inline cases
{
  /**
   * A space-time mesh of [0, length] x [0, duration] with the sides `xmin` and
   * `xmax`. Its triangles are nearly equilateral when lengths are counted in
   * @p n_cells and times in @p n_steps, and its inner nodes are shifted at
   * random, alike on every machine.
   */
  Mesh
  staggered_triangles(double       length,
                      unsigned int n_cells,
                      double       duration,
                      double       n_steps);
} // namespace pentaflow::inline cases
