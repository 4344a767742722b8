#pragma once

#include <pentaflow/slab/slab.h>
#include <pentaflow/solver/problem.h>

namespace pentaflow::inline solver
{
  /// Collective. If the gas's laws fail at a point of the @p slab, a sentence
  /// that says where and why; else nothing.
  std::string
  range_fault(const Problem          &problem,
              const Slab             &slab,
              std::span<const double> Y);
} // namespace pentaflow::inline solver
