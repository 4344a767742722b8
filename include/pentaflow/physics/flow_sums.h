#pragma once

#include <pentaflow/base/small_matrix.h>
#include <pentaflow/geometry/coordinates.h>
#include <pentaflow/physics/flow.h>

#include <span>

namespace pentaflow::inline physics
{
  inline constexpr unsigned int flow_size = sizeof(Flow) / sizeof(double);

  /// The members of all @p flows in a row, to be summed or interpolated.
  inline std::span<double>
  as_doubles(const std::span<Flow> flows)
  {
    return {reinterpret_cast<double *>(flows.data()), flows.size() * flow_size};
  }

  /// The radial forces on a ring cancel, and so do its torques.
  inline void
  sum_over_turn(Flow &flow, const Coordinates coordinates)
  {
    if (coordinates != Coordinates::axisymmetric)
      return;
    flow.force[radial_axis] = flow.viscous_force[radial_axis] = 0;
    flow.load[radial_axis]                                    = 0;
    flow.torque = flow.moment = {};
  }

  /// sum += factor flow
  inline void
  add_flow(Flow &sum, const double factor, const Flow &flow)
  {
    sum.mass += factor * flow.mass;
    add(sum.force, factor, flow.force);
    sum.heat += factor * flow.heat;
    sum.power += factor * flow.power;
    add(sum.viscous_force, factor, flow.viscous_force);
    sum.conduction += factor * flow.conduction;
    add(sum.torque, factor, flow.torque);
    add(sum.load, factor, flow.load);
    add(sum.moment, factor, flow.moment);
    sum.weight += factor * flow.weight;
    sum.weighted_pressure += factor * flow.weighted_pressure;
    sum.weighted_temperature += factor * flow.weighted_temperature;
  }
} // namespace pentaflow::inline physics
