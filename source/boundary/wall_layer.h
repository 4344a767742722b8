#pragma once

#include <pentaflow/boundary/condition.h>

// What passes between a wall and gas that slides along it, across a layer that
// the mesh does not resolve.

namespace pentaflow::inline boundary
{
  /// The integral of 1/(@p own + nu_t/nu) up to a height @p y, both in wall
  /// units, through the turbulence model's inner layer. With 1 it is the speed.
  Condition::Number
  inner_layer(const Condition::Number &y, double own);

  /// Through that layer. The true wall is taken to lie wall_law_offset() behind
  /// the facet. Without a @p wall_temperature, no heat passes.
  Condition::WallExchange
  turbulent_exchange(const Condition::GasState &gas,
                     const Condition::WallSite &site,
                     std::optional<double>      wall_temperature);

  /// Through the Knudsen layer: Maxwell's slip, and Smoluchowski's jump of the
  /// temperature.
  Condition::WallExchange
  rarefied_exchange(const Condition::GasState &gas,
                    const Condition::WallSite &site,
                    std::optional<double>      wall_temperature,
                    double                     accommodation);
} // namespace pentaflow::inline boundary
