#pragma once

#include <pentaflow/boundary/condition.h>

namespace pentaflow::inline boundary
{
  /// How a stream along a wall differs from a field of sound waves.
  struct Steadiness
  {
    /// From 0 for sound, to 1.
    double share = 0;

    /// See Condition::Site.
    double mean_excess = 0;
  };

  /// Waves that enter carry the @p far state, and those that leave the inner
  /// one: F(Y).n + A_n^- (U_far - U), with A_n at Roe's mean of the two.
  Condition::Flux
  upwind_flux(const Condition::GasState &inside,
              const Condition::GasState &far,
              const Point               &normal,
              const Steadiness          &steady = {});
} // namespace pentaflow::inline boundary
