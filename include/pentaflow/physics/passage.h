#pragma once

#include <pentaflow/physics/flow_sums.h>

namespace pentaflow::inline physics
{
  /// A Flow, and what else the results tell of a boundary. All members are
  /// doubles that add up over its parts.
  struct Passage : Flow
  {
    /// The force less that of the reference pressure, and its moment about the
    /// reference center.
    Vector<3> load   = {};
    Vector<3> moment = {};

    /// The weight of a mean: the mass that passes either way, or else the area.
    double weight = 0;

    /// The total state, times that weight.
    double weighted_pressure    = 0;
    double weighted_temperature = 0;

    /// Zero where no gas touches the boundary.
    double
    total_pressure() const
    {
      return weight > 0 ? weighted_pressure / weight : 0;
    }

    double
    total_temperature() const
    {
      return weight > 0 ? weighted_temperature / weight : 0;
    }
  };

  inline constexpr unsigned int passage_size = sizeof(Passage) / sizeof(double);

  /// The members of all @p passages in a row, to be summed or interpolated.
  inline std::span<double>
  as_doubles(const std::span<Passage> passages)
  {
    return {reinterpret_cast<double *>(passages.data()),
            passages.size() * passage_size};
  }

  /// The radial forces on a ring cancel, and so do its torques.
  inline void
  sum_over_turn(Passage &passage, const Coordinates coordinates)
  {
    sum_over_turn(static_cast<Flow &>(passage), coordinates);
    if (coordinates != Coordinates::axisymmetric)
      return;
    passage.load[radial_axis] = 0;
    passage.moment            = {};
  }

  /// sum += factor passage
  inline void
  add_passage(Passage &sum, const double factor, const Passage &passage)
  {
    add_flow(sum, factor, passage);
    add(sum.load, factor, passage.load);
    add(sum.moment, factor, passage.moment);
    sum.weight += factor * passage.weight;
    sum.weighted_pressure += factor * passage.weighted_pressure;
    sum.weighted_temperature += factor * passage.weighted_temperature;
  }
} // namespace pentaflow::inline physics
