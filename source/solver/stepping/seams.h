#pragma once

#include <pentaflow/physics/variables.h>
#include <pentaflow/slab/slice.h>

namespace pentaflow::inline solver
{
  /// Collective. Periodic partners share their unknowns. So on the bottom of a
  /// @p slab, they get the mean of what a @p state has for them.
  void
  join_seams(const Slab &slab, const Variables &variables, Snapshot &state);
} // namespace pentaflow::inline solver
