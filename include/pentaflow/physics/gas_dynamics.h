#pragma once

#include <pentaflow/physics/gas_properties.h>
#include <pentaflow/physics/sample.h>

// Finite changes of a gas: without loss, and across a shock. GasProperties has
// the small ones.

namespace pentaflow::inline physics
{
  /// What fixes the state of a gas at rest.
  template <typename Number>
  struct ThermalState
  {
    Number p;
    Number T;
  };

  /// The state with a density @p rho and an internal @p energy for each unit of
  /// volume.
  inline ThermalState<double>
  state_with_energy(const Gas &gas, const double rho, const double energy)
  {
    const double p = (gas.gamma - 1) * energy;
    return {p, p / (rho * gas.R)};
  }

  /// The state with a density @p rho and an enthalpy @p h.
  template <typename Number>
  ThermalState<Number>
  state_with_enthalpy(const Gas &gas, const Number &rho, const Number &h)
  {
    const Number T = h * (1 / gas.cp());
    return {rho * gas.R * T, T};
  }

  /// For each unit of mass. It is zero where p and T are 1.
  inline double
  entropy(const Gas &gas, const double p, const double T)
  {
    return gas.cp() * std::log(T) - gas.R * std::log(p);
  }

  /// Of gas that gains the enthalpy @p gain without loss.
  template <typename Number>
  Number
  isentropic_temperature(const Gas                  &gas,
                         const ThermalState<Number> &from,
                         const Number               &gain)
  {
    return from.T + gain * (1 / gas.cp());
  }

  /// The whole state of that gas.
  template <typename Number>
  ThermalState<Number>
  isentropic_state(const Gas                  &gas,
                   const ThermalState<Number> &from,
                   const Number               &gain)
  {
    using std::pow;
    const Number T = isentropic_temperature(gas, from, gain);
    return {from.p * pow(T / from.T, gas.gamma / (gas.gamma - 1)), T};
  }

  /// Of gas that has come to rest without loss.
  inline ThermalState<double>
  total_state(const Gas &gas, const Sample &moving)
  {
    return isentropic_state(gas,
                            {moving.pressure, moving.temperature},
                            0.5 * dot(moving.velocity, moving.velocity));
  }

  /// The speed at which gas that expands from rest at the @p total state is as
  /// fast as sound.
  template <typename Number>
  Number
  critical_speed(const Gas &gas, const ThermalState<Number> &total)
  {
    return gas.sound_speed(total.T * (2 / (gas.gamma + 1)));
  }

  /// The pressure at which a fan has sped gas up from @p u to the speed of
  /// sound.
  template <typename Number>
  Number
  choking_pressure(const GasProperties<Number> &s, const Number &u)
  {
    using std::pow;
    const double gamma = s.gas.gamma;
    const Number sonic = (2.0 + (gamma - 1) * u * s.by_c) * (1 / (gamma + 1));
    return s.p * pow(sonic, 2 * gamma / (gamma - 1));
  }

  /// The mass flux through a shock that raises the pressure to @p p.
  template <typename Number>
  Number
  shock_mass_flux(const GasProperties<Number> &s, const double p)
  {
    using std::sqrt;
    return sqrt(s.rho *
                (0.5 * (s.gas.gamma + 1) * p + 0.5 * (s.gas.gamma - 1) * s.p));
  }

  /// The mass flux through a shock that takes the speed @p u from the gas.
  template <typename Number>
  Number
  stopping_mass_flux(const GasProperties<Number> &s, const Number &u)
  {
    using std::sqrt;
    const Number drift = 0.25 * (s.gas.gamma + 1) * u;
    return s.rho * (drift + sqrt(drift * drift + s.c * s.c));
  }

  /// Behind a fan that lowers the pressure to @p p.
  template <typename Number>
  Number
  temperature_behind_fan(const GasProperties<Number> &s, const Number &p)
  {
    using std::pow;
    return s.T * pow(p / s.p, 1 - 1 / s.gas.gamma);
  }

  /// Behind a shock that raises it to @p p.
  template <typename Number>
  Number
  temperature_behind_shock(const GasProperties<Number> &s, const Number &p)
  {
    const Number ratio = p / s.p;
    const double limit = (s.gas.gamma + 1) / (s.gas.gamma - 1);
    return s.T * ratio * (limit + ratio) / (1.0 + limit * ratio);
  }

  /// The relative rise of the pressure in gas at rest, along a path over which
  /// gravity by temperature has the @p integral.
  template <typename Number>
  PENTAFLOW_INLINE Number
  hydrostatic_rise(const Gas &gas, const Number &integral)
  {
    using std::expm1;
    return expm1(integral * (1 / gas.R));
  }

  /// The same gas with a @p factor on its viscosity and its conductivity.
  inline Gas
  more_viscous(Gas gas, const double factor)
  {
    gas.reference_viscosity *= factor;
    return gas;
  }
} // namespace pentaflow::inline physics
