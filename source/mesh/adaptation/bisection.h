#pragma once

#include <pentaflow/mesh/remesher.h>

namespace pentaflow::inline mesh
{
  /// Collective. It halves longest edges of the whole mesh, anew each time, so
  /// that cells also grow again where they are no longer needed. The result
  /// conforms, also across periodic sides.
  std::unique_ptr<Refiner>
  make_bisection_refiner(const MeshSettings &settings,
                         const Communicator &communicator);
} // namespace pentaflow::inline mesh
