#pragma once

#include <pentaflow/geometry/quadrature.h>

#include <functional>

namespace pentaflow::inline geometry
{
  /// A function of the fraction of a slab that has passed.
  using SlabSignal = std::function<double(double)>;

  /**
   * A rule over that fraction, which is `barycentric[0]`. It is Gauss's of
   * three points if that suits the @p signals. Otherwise it follows their
   * jumps, kinks and pulses, down to a 256th of the slab.
   */
  std::vector<QuadraturePoint>
  slab_rule(const std::vector<SlabSignal> &signals);
} // namespace pentaflow::inline geometry
