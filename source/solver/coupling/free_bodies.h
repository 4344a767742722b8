#pragma once

#include "coupled_model.h"

namespace pentaflow::inline solver
{
  /// All bodies that the flow moves. They are one model, since they may push
  /// each other. The arguments must last.
  std::unique_ptr<CoupledModel>
  make_free_bodies(std::span<BodyState> states,
                   SlabBuilder         &builder,
                   const Problem       &problem);
} // namespace pentaflow::inline solver
