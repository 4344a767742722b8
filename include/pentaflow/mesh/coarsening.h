#pragma once

#include <pentaflow/mesh/mesh.h>

namespace pentaflow::inline mesh
{
  /**
   * Removes some three quarters of the vertices from the @p share of a @p rank,
   * in 2D or 3D, by collapsing its shortest edges. So stretched cells grow
   * rounder, and keep their layers. The boundaries keep their corners and
   * ridges.
   *
   * Cells that other ranks have too stay as they are, and so do periodic sides.
   * It is therefore not collective.
   */
  void
  coarsen(Mesh &share, int rank);
} // namespace pentaflow::inline mesh
