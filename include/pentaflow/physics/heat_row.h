#pragma once

#include <pentaflow/physics/state.h>

namespace pentaflow::inline physics
{
  /**
   * The combination of the equations that balances heat alone: energy, less the
   * work of the momentum and the enthalpy of the mass.
   */
  template <std::size_t dim, typename Number>
  Vector<n_variables(dim), Number>
  heat_row(const State<dim, Number> &s)
  {
    Vector<n_variables(dim), Number> weights = {};
    weights[0]                               = -s.enthalpy();
    weights[s.energy]                        = 1.0;
    if (s.conservative)
      {
        weights[0] += s.kinetic;
        for (std::size_t i = 0; i < dim; ++i)
          weights[1 + i] = -s.u[i];
      }
    return weights;
  }

} // namespace pentaflow::inline physics
