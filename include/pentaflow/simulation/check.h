#pragma once

#include <pentaflow/simulation/simulation.h>

namespace pentaflow::inline simulation
{
  /// Collective. Refuses what a Simulation would refuse at its start, describes
  /// the mesh and the memory needed, and writes nothing.
  void
  check(const SimulationInput &input);
} // namespace pentaflow::inline simulation
