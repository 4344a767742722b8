#pragma once

#include "mesh/element_mesh.h"

namespace pentaflow::inline mesh
{
  /**
   * Brings a @p mesh in space to the @p dimension of the run, or refuses it. A
   * layer or wedge that is one cell thick gives its section. Coordinates beyond
   * the mesh's own dimension must not vary.
   */
  void
  flatten(ElementMesh &mesh, unsigned int dimension, const Notes &notes);
} // namespace pentaflow::inline mesh
