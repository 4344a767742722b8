#pragma once

#include <pentaflow/base/formula.h>
#include <pentaflow/base/parameters.h>
#include <pentaflow/simulation/simulation.h>

namespace pentaflow::inline simulation
{
  /// The section `Sweep`. Without values there is none.
  struct SweepSettings
  {
    std::string         constant;
    std::vector<double> values;
  };

  SweepSettings
  read_sweep(const Section &root, const Symbols &symbols);

  /**
   * Collective. Makes one run, or one for each value of the input's sweep. That
   * goes on if the solver fails for some values, and throws at its end.
   */
  void
  run_all(const SimulationInput &input);
} // namespace pentaflow::inline simulation
