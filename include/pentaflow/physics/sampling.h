#pragma once

#include <pentaflow/base/dual.h>
#include <pentaflow/physics/gas.h>
#include <pentaflow/physics/padded.h>
#include <pentaflow/physics/sample.h>

#include <functional>

namespace pentaflow::inline physics
{

  Sample
  to_sample(const Gas &gas, const PaddedVector &Y);

  /// What a user's class makes of the gas, with a number for each unknown.
  using SampleFunction = std::function<PaddedVector(const Sample &)>;

  /// A @p function at @p Y = (p, u, v, w, T), with its derivatives by those.
  /// They are differences, so that users need to write none.
  Vector<Padded::size, Dual<double, Padded::size>>
  differentiate(const SampleFunction &function,
                const Gas            &gas,
                const PaddedVector   &Y);
} // namespace pentaflow::inline physics
