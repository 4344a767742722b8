#pragma once

#include <string>

#include "solver/assembly/slab_equations.h"

namespace pentaflow::inline solver
{
  /// Collective. Names the unknown, the place and the time at which Newton's
  /// last @p update was largest.
  std::string
  worst_place(const SlabEquations    &equations,
              std::span<const double> Y,
              std::span<const double> update,
              double                  sound_speed);

  /// Collective. The @p text of the highest rank that has one, on all ranks.
  std::string
  text_of_any_rank(const std::string &text, const Communicator &communicator);
} // namespace pentaflow::inline solver
