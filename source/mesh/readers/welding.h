#pragma once

#include "mesh/element_mesh.h"

namespace pentaflow::inline mesh
{
  /// Makes elements use only one of the points that coincide, and returns that
  /// one for each point.
  std::vector<Index>
  weld(ElementMesh &mesh);
} // namespace pentaflow::inline mesh
