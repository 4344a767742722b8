#pragma once

#include <optional>

#include "mesh/element_mesh.h"

namespace pentaflow::inline mesh
{
  /// One of VTK's numbered types of cells, which SU2 uses too.
  struct VtkType
  {
    unsigned int dimension;
    Shape        shape;

    /// Whether more nodes follow the corners.
    bool curved = false;

    /// Whether its corners count along the axes, and not around its faces.
    bool is_lattice = false;
  };

  std::optional<VtkType>
  vtk_type(double number);
} // namespace pentaflow::inline mesh
