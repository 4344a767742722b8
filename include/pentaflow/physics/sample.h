#pragma once

#include <array>

namespace pentaflow
{
  /// The gas at one point.
  struct Sample
  {
    double                pressure    = 0;
    std::array<double, 3> velocity    = {};
    double                temperature = 0;
    double                density     = 0;
    double                mach        = 0;
  };
} // namespace pentaflow
