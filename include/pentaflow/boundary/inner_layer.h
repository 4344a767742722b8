#pragma once

#include <pentaflow/boundary/condition.h>

// The turbulence model's inner layer, as far as a wall law stands in for it.
// Heights and speeds are in wall units.

namespace pentaflow::inline boundary
{
  /// A part of the layer: its middle, and its thickness.
  struct LayerStep
  {
    Condition::Number y;
    Condition::Number dy;
  };

  inline constexpr std::size_t n_layer_steps = 8;

  /// A midpoint rule from the wall up to a height @p top.
  std::array<LayerStep, n_layer_steps>
  layer_steps(const Condition::Number &top);

  /// At a height @p y, for a constant density and viscosity.
  double
  inner_speed(double y);

  /// The gas at the face of a cell with this @p height has the state that the
  /// layer has at the returned one. That is the part of the layer which the
  /// cells miss.
  Condition::Number
  slip_height(const Condition::Number &height);

  /// The height of a cell whose slip times that height is @p reynolds, for a
  /// constant density and viscosity.
  Condition::Number
  height_in_wall_units(const Condition::Number &reynolds);

  /// At this @p reynolds the height is 0.1, deep in the viscous layer.
  inline constexpr double least_slip_reynolds = 1e-4;
} // namespace pentaflow::inline boundary
