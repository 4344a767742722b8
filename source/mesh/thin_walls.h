#pragma once

#include <pentaflow/mesh/mesh.h>

namespace pentaflow::inline mesh
{
  /**
   * Where two boundary facets of a whole @p mesh lie back to back, gives each
   * side vertices of its own. Only those on a wall's free edge stay common.
   * Vertices keep their numbers, and the new ones count on from the last.
   */
  void
  cut_thin_walls(Mesh &mesh);
} // namespace pentaflow::inline mesh
