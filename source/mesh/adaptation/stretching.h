#pragma once

#include <pentaflow/mesh/remesher.h>

#include "boundary_shape.h"

namespace pentaflow::inline mesh
{
  /// A new mesh of the plane in place of a @p whole one, with up to @p n_nodes
  /// and not much fewer. Its triangles follow the @p wishes at the old
  /// vertices.
  Mesh
  stretched(const Mesh                 &whole,
            const BoundaryShape        &shape,
            std::span<const MetricWish> wishes,
            double                      n_nodes,
            double                      smallest_size);
} // namespace pentaflow::inline mesh
