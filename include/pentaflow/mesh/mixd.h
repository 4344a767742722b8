#pragma once

#include <pentaflow/mesh/mesh.h>

#include <filesystem>

namespace pentaflow::inline mesh
{
  /**
   * Writes a whole @p mesh as `minf`, `mxyz`, `mien` and `mrng` into @p folder,
   * which is made if need be. `minf` also holds the names of the boundaries.
   */
  void
  write_mixd(const Mesh &mesh, const std::filesystem::path &folder);
} // namespace pentaflow::inline mesh
