#pragma once

#include <pentaflow/slab/slab.h>
#include <pentaflow/solver/problem.h>

namespace pentaflow::inline solver
{
  /**
   * Collective. Where bodies throttle a pressure ratio of several, gas at rest
   * lies next to a jet near the speed of sound, and any of it may be in that
   * jet by the slab's end. This speed then bounds tau and damps the motion
   * across sliding walls. It is small while the valve is shut, and zero for
   * other slabs and for ratios below 1.25.
   */
  double
  jet_speed(const Problem          &problem,
            const Slab             &slab,
            std::span<const double> Y_before);
} // namespace pentaflow::inline solver
