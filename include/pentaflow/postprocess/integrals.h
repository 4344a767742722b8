#pragma once

#include <pentaflow/physics/gas.h>
#include <pentaflow/physics/sample.h>
#include <pentaflow/slab/slice.h>

namespace pentaflow::inline postprocess
{
  using SampledQuantity = std::function<double(const Point &, const Sample &)>;

  /// Collective. Over the gas, exactly for polynomials of degree 4.
  double
  volume_integral(const Gas             &gas,
                  const Snapshot        &state,
                  const SampledQuantity &quantity,
                  const Communicator    &communicator);

  /// Collective. The same over the plane where coordinate @p axis is @p
  /// position.
  double
  plane_integral(const Gas             &gas,
                 const Snapshot        &state,
                 unsigned int           axis,
                 double                 position,
                 const SampledQuantity &quantity,
                 const Communicator    &communicator);
} // namespace pentaflow::inline postprocess
