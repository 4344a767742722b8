#pragma once

#include <pentaflow/physics/gas.h>
#include <pentaflow/slab/slice.h>

namespace pentaflow::inline postprocess
{
  /// A row of `history.csv`: integrals and extremes over the gas at one time.
  struct Totals
  {
    double mass;
    double energy;
    double min_pressure;
    double max_pressure;
    double max_mach;
  };

  /// Collective. Integrates as the weak form does, so that the balances close.
  Totals
  totals(const Gas          &gas,
         const Snapshot     &state,
         const Communicator &communicator);
} // namespace pentaflow::inline postprocess
