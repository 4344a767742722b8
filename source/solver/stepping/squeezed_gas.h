#pragma once

#include <pentaflow/slab/slice.h>

#include "solver/assembly/mass_correction.h"

namespace pentaflow::inline solver
{
  /**
   * Collective. The gas of a @p state for which the bottom of the next @p slab
   * has no cells, because it leaves a crushed sliver out. Real gas escapes from
   * there through gaps finer than the mesh, so it goes to the nearest pocket.
   */
  std::vector<MassCorrection::Gift>
  squeezed_gas(const Problem &problem, const Snapshot &state, const Slab &slab);
} // namespace pentaflow::inline solver
