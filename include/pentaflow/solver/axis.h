#pragma once

#include <pentaflow/slab/slab.h>
#include <pentaflow/solver/problem.h>

namespace pentaflow::inline solver
{
  /// Collective. Refuses an axisymmetric @p slab that reaches below the axis,
  /// that is periodic across it, or whose axis is not on it. The @p notes hear
  /// of conditions that the axis overrules.
  void
  check_axis(const Problem &problem, const Slab &slab, const Notes &notes);
} // namespace pentaflow::inline solver
