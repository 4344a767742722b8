#pragma once

#include <pentaflow/mesh/mesh.h>

#include <cstdint>
#include <span>

namespace pentaflow::inline mesh
{
  /**
   * Halves all edges of a whole @p mesh so many @p times, by Freudenthal's
   * rule. Facets whose vertices stand alike in @p order are divided alike.
   */
  void
  refine_uniformly(Mesh                          &mesh,
                   unsigned int                   times,
                   std::span<const std::uint64_t> order);
} // namespace pentaflow::inline mesh
