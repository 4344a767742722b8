#pragma once

#include <array>

namespace pentaflow
{
  /// What the gas hands to a boundary in unit time. All members are doubles, so
  /// it can be interpolated.
  struct Flow
  {
    double                mass  = 0;
    std::array<double, 3> force = {};

    /// All energy but the power: conducted, and carried by the mass.
    double heat  = 0;
    double power = 0;

    /// The viscous part of the force, with its normal component.
    std::array<double, 3> viscous_force = {};

    /// The conducted part of the heat.
    double conduction = 0;

    /// About a body's centre, and about the origin for other boundaries.
    std::array<double, 3> torque = {};
  };
} // namespace pentaflow
