#pragma once

#include <pentaflow/base/small_matrix.h>
#include <pentaflow/physics/gas_law.h>

#include <variant>

namespace pentaflow::inline physics
{
  /// What a piece of code is compiled for. Most runs are plain, and their
  /// kernel must not pay for what they do not use.
  enum class Scope
  {
    /// A perfect gas without formulas, laminar, in plane coordinates.
    plain,
    general
  };

  /// The viscosity and the conductivity.
  template <typename Number>
  struct Transport
  {
    Number mu, kappa;
  };

  /**
   * What the equations need of a Gas at one pressure and temperature. All of it
   * follows from rho(p, T) and h(p, T). For a perfect gas it is written out,
   * for speed.
   *
   * With gas_dynamics.h, this is all that the solver knows of the gas's law.
   */
  template <typename Number, Scope scope = Scope::general>
  struct GasProperties
  {
    static constexpr bool is_plain = scope == Scope::plain;

    /// What the gas's law says there may be @p known already.
    PENTAFLOW_INLINE
    GasProperties(
      const Gas                                     &medium,
      const Number                                  &pressure,
      const Number                                  &temperature,
      [[maybe_unused]] const Thermodynamics<Number> *known = nullptr)
      : gas(medium)
      , p(pressure)
      , T(temperature)
    {
      if constexpr (!is_plain)
        if (!gas.is_perfect())
          {
            take(known != nullptr ? *known : (*gas.law)(pressure, temperature));
            return;
          }
      using std::sqrt;
      c       = sqrt(gas.gamma * gas.R * T);
      by_c    = 1.0 / c;
      drho_dp = gas.gamma * by_c * by_c;
      rho     = p * drho_dp;
      by_rho  = 1.0 / rho;
      drho_dT = -gas.R * rho * drho_dp;
      if constexpr (!is_plain)
        caloric = {p * (1 / (gas.gamma - 1)),
                   gas.gamma - 1,
                   1 / (gas.gamma - 1),
                   0.0,
                   gas.cp(),
                   {0.0, 0.0}};
    }

    /// For each unit of volume: rho h - p.
    PENTAFLOW_INLINE Number
    internal_energy() const
    {
      if constexpr (is_plain)
        return p * (1 / gruneisen());
      else
        return caloric.energy;
    }

    /// Its change with those of the pressure and the density.
    template <typename Given>
    PENTAFLOW_INLINE auto
    internal_energy_change(const Given                   &dp,
                           [[maybe_unused]] const Number &drho) const
    {
      if constexpr (is_plain)
        return dp * (1 / gruneisen());
      else
        return caloric.by_gruneisen * dp + caloric.denergy_drho * drho;
    }

    /// The inverse of that.
    PENTAFLOW_INLINE Number
    pressure_change(const Number                  &d_internal_energy,
                    [[maybe_unused]] const Number &drho) const
    {
      if constexpr (is_plain)
        return gruneisen() * d_internal_energy;
      else
        return gruneisen() * (d_internal_energy - caloric.denergy_drho * drho);
    }

    /// The pressure that a unit of internal energy makes, at constant density.
    PENTAFLOW_INLINE auto
    gruneisen() const
    {
      if constexpr (is_plain)
        return gas.gamma - 1;
      else
        return caloric.gruneisen;
    }

    /// The heat capacity at constant pressure.
    PENTAFLOW_INLINE auto
    heat_capacity() const
    {
      if constexpr (is_plain)
        return gas.cp();
      else
        return caloric.cp;
    }

    /// That at constant density.
    PENTAFLOW_INLINE Number
    cv() const
    {
      return heat_capacity() * by_c * by_c / drho_dp;
    }

    /// For each unit of mass.
    PENTAFLOW_INLINE Number
    enthalpy() const
    {
      return (internal_energy() + p) * by_rho;
    }

    /// The warming that takes a unit off log rho, at constant pressure.
    PENTAFLOW_INLINE Number
    expanding_temperature() const
    {
      if constexpr (is_plain)
        return T;
      else
        return -rho / drho_dT;
    }

    /// The gas's own, without turbulence.
    PENTAFLOW_INLINE Transport<Number>
                     transport() const
    {
      Transport<Number> result;
      result.mu    = viscosity();
      result.kappa = result.mu * (heat_capacity() * (1 / gas.prandtl_number));
      if constexpr (!is_plain)
        {
          if (gas.formulas && gas.formulas->conductivity)
            result.kappa =
              formula_at(gas.formulas->conductivity, Number(p), Number(T));
          else if (gas.law && gas.law->gives_conductivity)
            result.kappa = caloric.transport.kappa;
        }
      return result;
    }

    const Gas &gas;
    Number     p, T, c, by_c, drho_dp, rho, by_rho, drho_dT;

  private:
    struct Caloric
    {
      Number energy, gruneisen, by_gruneisen;
      /// At constant pressure.
      Number denergy_drho;
      Number cp;
      /// The law's own, in its units.
      Transport<Number> transport;
    };

    PENTAFLOW_INLINE Number
    viscosity() const
    {
      if constexpr (!is_plain)
        {
          if (gas.formulas && gas.formulas->viscosity)
            return formula_at(gas.formulas->viscosity, Number(p), Number(T));
          if (gas.law && gas.law->gives_viscosity)
            return caloric.transport.mu;
        }
      return gas.viscosity_by_law(T);
    }

    PENTAFLOW_INLINE void
    take(const Thermodynamics<Number> &law)
    {
      using std::sqrt;
      rho     = law.rho;
      drho_dp = law.drho_dp;
      drho_dT = law.drho_dT;
      by_rho  = 1.0 / rho;

      const Number swelling = -drho_dT * by_rho / law.cp;
      by_c = sqrt(drho_dp - swelling * (1.0 - rho * law.dh_dp));
      c    = 1.0 / by_c;

      const Number Gamma = swelling * c * c;
      caloric            = {rho * law.h - p,
                            Gamma,
                            1.0 / Gamma,
                            law.h - 1.0 / swelling,
                            law.cp,
                            {law.mu, law.kappa}};
    }

    [[no_unique_address]] std::conditional_t<is_plain, std::monostate, Caloric>
      caloric;
  };
} // namespace pentaflow::inline physics
