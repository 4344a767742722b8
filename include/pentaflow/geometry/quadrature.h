#pragma once

#include <pentaflow/geometry/simplices.h>

#include <vector>

namespace pentaflow::inline geometry
{
  /// One point of a rule on a simplex of space.
  struct QuadraturePoint
  {
    Barycentric barycentric;
    double      weight;
  };

  /// Exact for degree 4, for @p dimension 0 to 3. The weights are positive and
  /// add up to 1, and the order of the vertices does not matter.
  std::vector<QuadraturePoint>
  simplex_quadrature(unsigned int dimension);
} // namespace pentaflow::inline geometry
