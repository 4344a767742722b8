#pragma once

#include "curves.h"
#include "metric_triangulation.h"

namespace pentaflow::inline mesh
{
  /// Splits, collapses and swaps the edges of @p tria, and moves its vertices,
  /// until the edges are about 1 long in its metric. Its boundary follows the
  /// @p curves.
  void
  fit_to_metric(MetricTriangulation &tria, const Curves &curves);
} // namespace pentaflow::inline mesh
