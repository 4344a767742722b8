#pragma once

#include "mesh/element_mesh.h"

namespace pentaflow::inline mesh
{
  /// For each point, the one that stands for all that coincide with it.
  std::vector<Index>
  welded_points(const ElementMesh &mesh);

  /// Notes the cell of each face that is a side of only one. Once blocks are
  /// welded, nothing else tells the two sides of a wall between them apart.
  void
  find_cells_of_faces(ElementMesh &mesh);
} // namespace pentaflow::inline mesh
