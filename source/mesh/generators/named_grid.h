#pragma once

#include <pentaflow/mesh/mesh_settings.h>

#include "mesh/element_mesh.h"

namespace pentaflow::inline mesh
{
  /// Those of deal.II's GridGenerator that `Mesh/Generator` may name.
  std::vector<std::string>
  generator_names();

  /// Refuses a generator that does not have the @p dimension, and @p arguments
  /// that it cannot take.
  NamedGrid
  read_named_grid(const Parameter &name,
                  const Parameter &arguments,
                  unsigned int     dimension);

  /// Has deal.II make the @p grid, and refine it on its manifolds.
  ElementMesh
  make_named_grid(const NamedGrid &grid,
                  unsigned int     dimension,
                  unsigned int     refinements);
} // namespace pentaflow::inline mesh
