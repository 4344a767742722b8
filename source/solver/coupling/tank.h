#pragma once

#include "coupled_model.h"

namespace pentaflow::inline solver
{
  /// The vessel behind a `plenum`. The arguments must last.
  std::unique_ptr<CoupledModel>
  make_tank(PlenumState             &state,
            const Condition::Vessel &vessel,
            const Gas               &gas);
} // namespace pentaflow::inline solver
