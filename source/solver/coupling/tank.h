#pragma once

#include "partner.h"

namespace pentaflow::inline solver
{
  /// The vessel behind a `plenum`. The arguments must last.
  std::unique_ptr<Partner>
  make_tank(PlenumState             &state,
            const Condition::Vessel &vessel,
            const Gas               &gas);
} // namespace pentaflow::inline solver
