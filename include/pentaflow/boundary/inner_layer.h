#pragma once

#include <pentaflow/base/dual.h>

// The turbulence model's inner layer, as far as a wall law stands in for it.
// Heights and speeds are in wall units.

namespace pentaflow::inline boundary
{
  /// With its derivatives by the pressure, the temperature and the squared
  /// slip.
  using LayerNumber = Dual<double, 3>;

  /// The same at a few steps through the layer, one in each lane.
  using StepsNumber = Dual<SimdNumber, 3>;

  inline StepsNumber
  at_all_steps(const LayerNumber &number)
  {
    StepsNumber result = number.value;
    std::ranges::copy(number.derivatives, result.derivatives.begin());
    return result;
  }

  /// The middles of those steps, and their thicknesses.
  struct LayerSteps
  {
    StepsNumber y;
    StepsNumber dy;
  };

  inline constexpr std::size_t n_layer_steps = 8,
                               n_step_batches =
                                 n_layer_steps / n_lanes<SimdNumber>;

  /// Of each step in a @p batch, from the wall outwards.
  inline SimdNumber
  step_numbers(const std::size_t batch)
  {
    static constexpr Vector<n_layer_steps> all = {0, 1, 2, 3, 4, 5, 6, 7};
    return SimdNumber::load_unaligned(&all[batch * n_lanes<SimdNumber>]);
  }

  /// A midpoint rule from the wall up to a height @p top.
  std::array<LayerSteps, n_step_batches>
  layer_steps(const LayerNumber &top);

  /// At a height @p y, for a constant density and viscosity.
  double
  inner_speed(double y);

  /// The gas at the face of a cell with this @p height has the state that the
  /// layer has at the returned one. That is the part of the layer which the
  /// cells miss.
  LayerNumber
  slip_height(const LayerNumber &height);

  /// The height of a cell whose slip times that height is @p reynolds, for a
  /// constant density and viscosity.
  LayerNumber
  height_in_wall_units(const LayerNumber &reynolds);

  /// At this @p reynolds the height is 0.1, deep in the viscous layer.
  inline constexpr double least_slip_reynolds = 1e-4;
} // namespace pentaflow::inline boundary
