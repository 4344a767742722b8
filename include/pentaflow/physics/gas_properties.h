#pragma once

#include <pentaflow/base/small_matrix.h>
#include <pentaflow/physics/gas.h>

namespace pentaflow::inline physics
{
  /**
   * What the equations need of a Gas at one pressure and temperature. All of it
   * follows from rho(p, T) and h(p, T), and is written out here for speed.
   *
   * With gas_dynamics.h, this is all that the solver knows of the gas's law.
   */
  template <typename Number>
  struct GasProperties
  {
    PENTAFLOW_INLINE
    GasProperties(const Gas    &medium,
                  const Number &pressure,
                  const Number &temperature)
      : gas(medium)
      , p(pressure)
      , T(temperature)
      , c(gas.sound_speed(p, T))
      , by_c(1.0 / c)
      , drho_dp(gas.gamma * by_c * by_c)
      , rho(p * drho_dp)
      , by_rho(1.0 / rho)
      , drho_dT(-gas.R * rho * drho_dp)
    {
    }

    /// For each unit of volume: rho h - p.
    PENTAFLOW_INLINE Number
    internal_energy() const
    {
      return p * (1 / gruneisen());
    }

    /// Its change with those of the pressure and the density.
    template <typename Given>
    PENTAFLOW_INLINE Given
    internal_energy_change(const Given &dp, const Number & /*drho*/) const
    {
      return dp * (1 / gruneisen());
    }

    /// The inverse of that.
    PENTAFLOW_INLINE Number
    pressure_change(const Number &d_internal_energy,
                    const Number & /*drho*/) const
    {
      return gruneisen() * d_internal_energy;
    }

    /// The pressure that a unit of internal energy makes, at constant density.
    PENTAFLOW_INLINE double
    gruneisen() const
    {
      return gas.gamma - 1;
    }

    /// The heat capacity at constant density.
    PENTAFLOW_INLINE double
    cv() const
    {
      return gas.cp() - gas.R;
    }

    const Gas &gas;

    Number p, T, c, by_c, drho_dp, rho, by_rho, drho_dT;
  };
} // namespace pentaflow::inline physics
