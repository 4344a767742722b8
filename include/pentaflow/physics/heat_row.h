#pragma once

#include <pentaflow/physics/state.h>

namespace pentaflow
{
  /**
   * The combination of the equations that balances heat alone: energy, less the
   * work of the momentum and the enthalpy of the mass.
   */
  template <std::size_t dim, typename Number>
  Vector<dim + 2, Number>
  heat_row(const State<dim, Number> &s)
  {
    Vector<dim + 2, Number> weights = {};
    weights[0]                      = -s.gas.cp() * s.T;
    weights[s.energy]               = 1.0;
    if (s.conservative)
      {
        weights[0] += s.kinetic;
        for (std::size_t i = 0; i < dim; ++i)
          weights[1 + i] = -s.u[i];
      }
    return weights;
  }

} // namespace pentaflow
