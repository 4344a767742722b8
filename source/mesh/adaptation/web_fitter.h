#pragma once

#include "curves.h"
#include "triangle_web.h"

namespace pentaflow::inline mesh
{
  /// Splits, collapses and swaps the edges of a @p web, and moves its vertices,
  /// until the edges are about 1 long in its metric. Its boundary follows the
  /// @p curves.
  void
  fit_to_metric(TriangleWeb &web, const Curves &curves);
} // namespace pentaflow::inline mesh
