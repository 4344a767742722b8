#pragma once

#include <pentaflow/base/parameters.h>
#include <pentaflow/physics/gas.h>

namespace pentaflow::inline physics
{
  /// The section `Turbulence`.
  struct Turbulence
  {
    /// With the model of spalart_allmaras.h.
    bool   is_on          = false;
    double prandtl_number = 0.9;
    /// The model's variable over the kinematic viscosity, where gas enters and
    /// at the start.
    double viscosity_ratio = 3;
  };

  Turbulence
  read_turbulence(const Section &root, unsigned int dimension, const Gas &gas);

  double
  kinematic_viscosity(const Gas &gas, double p, double T);
} // namespace pentaflow::inline physics
