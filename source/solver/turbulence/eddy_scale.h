#pragma once

#include <pentaflow/physics/padded.h>
#include <pentaflow/physics/turbulence.h>

#include <vector>

namespace pentaflow::inline solver
{
  /// For each node of a turbulent flow @p Y, the size by which changes of the
  /// model's variable are judged. Empty for a laminar one.
  inline std::vector<double>
  eddy_scales(const Gas                    &gas,
              const Variables              &variables,
              const std::span<const double> Y)
  {
    std::vector<double> scales;
    for (std::size_t p = 0; variables.is_turbulent && p < Y.size();
         p += variables.size())
      scales.push_back(
        std::abs(Y[p + variables.eddy()]) +
        100 * kinematic_viscosity(gas, Y[p], Y[p + variables.temperature()]));
    return scales;
  }
} // namespace pentaflow::inline solver
