#pragma once

#include <pentaflow/slab/slab.h>

namespace pentaflow::inline slab
{
  /**
   * Collective. A slab of simplices as a whole space-time mesh, with its bottom
   * and top marked, on the root; the other ranks get no cells. The mesh is the
   * same for any partition. Refuses steady and prism slabs.
   */
  Mesh
  gather_whole_mesh(const Slab &slab, const Communicator &communicator);
} // namespace pentaflow::inline slab
