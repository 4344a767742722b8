#pragma once

#include "coupled_model.h"

namespace pentaflow::inline solver
{
  /// A body that the flow moves. The arguments must last.
  std::unique_ptr<CoupledModel>
  make_free_body(BodyState     &state,
                 SlabBuilder   &builder,
                 const Problem &problem);
} // namespace pentaflow::inline solver
