#pragma once

#include "mesh/element_mesh.h"

namespace pentaflow::inline mesh
{
  /**
   * The mesh of Gmsh's current model. The faces are those in physical groups,
   * and so are the cells if any is. With @p entities_are_groups the tag of an
   * entity stands for its group, and 0 for none.
   */
  ElementMesh
  extract_gmsh_model(unsigned int dimension,
                     bool         entities_are_groups,
                     const Notes &notes);

  /// Has Gmsh halve the faces around the model's cells, and those of its @p
  /// walls, so many @p times, on its geometry, and returns those alone. Their
  /// boundaries count its entities. There are none if the cells have another @p
  /// dimension.
  ElementMesh
  refine_gmsh_boundary(unsigned int     dimension,
                       unsigned int     times,
                       const WallNames &walls);

  /// The highest dimension in which the current model has elements, or 0.
  int
  meshed_dimension();
} // namespace pentaflow::inline mesh
