#pragma once

#include <pentaflow/physics/gas.h>

#include <optional>
#include <string>

namespace pentaflow::inline physics
{
  /// The named gas that an ideal one stands for.
  struct RealCounterpart
  {
    std::string name;
    Gas         gas;

    /// Its triple point. Temperatures that are all below it are made up.
    double lowest_temperature;
  };

  /// That with the gas constant of the @p ideal gas, in SI units. There is none
  /// for another equation of state.
  std::optional<RealCounterpart>
  real_counterpart(const Gas &ideal);
} // namespace pentaflow::inline physics
