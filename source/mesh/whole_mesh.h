#pragma once

#include <pentaflow/mesh/mesh_settings.h>

namespace pentaflow::inline mesh
{
  /**
   * The whole mesh of file number @p file, or else of a space-time box or of
   * a generator: checked, scaled, refined, and cut along its thin walls.
   */
  Mesh
  make_whole_mesh(const MeshSettings &settings,
                  unsigned int        file,
                  const Notes        &notes);
} // namespace pentaflow::inline mesh
