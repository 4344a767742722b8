#pragma once

#include "cubic_gas.h"

namespace pentaflow::inline physics
{
  /// What `Gas/Name` stands for, in SI units.
  struct NamedGas
  {
    /// A mode that adds `weight` R to the heat capacity once it is well above
    /// its `temperature`.
    struct Mode
    {
      double weight, temperature;
    };

    /// Of the dilute gas.
    double
    heat_capacity(double T) const;

    std::string   name;
    double        R;
    CriticalPoint critical;

    /// Of Sutherland's law.
    double reference_viscosity, reference_temperature, sutherland_temperature;
    double prandtl_number;

    /// cp/R without the modes.
    double            least_capacity;
    std::vector<Mode> modes;
    /// Where those hold.
    double lowest_temperature, highest_temperature;
  };

  const std::vector<NamedGas> &
  named_gases();
} // namespace pentaflow::inline physics
