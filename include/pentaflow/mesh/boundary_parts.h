#pragma once

#include <pentaflow/mesh/mesh_settings.h>

namespace pentaflow::inline mesh
{
  /// Reads `Part of` and `Where` in the subsections of `Boundary conditions`.
  BoundaryParts
  read_boundary_parts(const Section &root, bool space_time);

  /// Declares one example, for the parameter reference.
  void
  describe_boundary_parts(const Section &root);

  /// Collective. Gives the parts their facets, in a @p piece of the mesh.
  void
  divide_boundaries(Mesh               &piece,
                    const MeshSettings &settings,
                    const Communicator &communicator);
} // namespace pentaflow::inline mesh
