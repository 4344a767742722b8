#pragma once

#include <pentaflow/mesh/mesh_settings.h>

namespace pentaflow::inline adaptation
{
  /// Collective. The vertices of a rank's share of the @p mesh, and a hash of
  /// all that an adapted mesh takes over from it: places, a steady @p
  /// mapping, and boundaries.
  std::pair<double, std::uint64_t>
  identify(const Mesh                       &mesh,
           const std::optional<VectorField> &mapping,
           const Communicator               &comm);
} // namespace pentaflow::inline adaptation
