#pragma once

#include <pentaflow/base/dual.h>
#include <pentaflow/physics/gas.h>
#include <pentaflow/physics/sample.h>

#include <functional>
#include <span>

namespace pentaflow
{
  /// From (p, u, T), of exactly `dimension + 2` entries.
  Sample
  to_sample(const Gas &gas, std::span<const double> primitives);

  /// Five numbers that a user's class makes of the gas.
  using SampleFunction = std::function<Vector<5>(const Sample &)>;

  /// A @p function at @p Y = (p, u, v, w, T), with its derivatives by those.
  /// They are differences, so that users need to write none.
  Vector<5, Dual<double, 5>>
  differentiate(const SampleFunction &function,
                const Gas            &gas,
                const Vector<5>      &Y);
} // namespace pentaflow
