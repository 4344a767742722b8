#pragma once

#include <pentaflow/base/parameters.h>

#include <cmath>

namespace pentaflow
{
  /**
   * The gas: its density rho(p, T), its enthalpy h(p, T), and its viscosity and
   * conductivity. It is ideal and calorically perfect, with p = rho R T and
   * h = cp T.
   */
  struct Gas
  {
    enum class ViscosityLaw
    {
      inviscid,
      constant,
      sutherland
    };

    double       R                      = 287;
    double       gamma                  = 1.4;
    double       prandtl_number         = 0.71;
    ViscosityLaw viscosity_law          = ViscosityLaw::sutherland;
    double       reference_viscosity    = 21.7e-6;
    double       reference_temperature  = 373.15;
    double       sutherland_temperature = 120;

    bool
    is_viscous() const
    {
      return viscosity_law != ViscosityLaw::inviscid;
    }

    double
    cp() const
    {
      return gamma * R / (gamma - 1);
    }

    template <typename Number>
    Number
    density(const Number &p, const Number &T) const
    {
      return p / (R * T);
    }

    /// For each unit of mass.
    template <typename Number>
    Number
    enthalpy(const Number & /*p*/, const Number &T) const
    {
      return cp() * T;
    }

    template <typename Number>
    Number
    sound_speed(const Number & /*p*/, const Number &T) const
    {
      return sound_speed(T);
    }

    /// That of an ideal gas needs no pressure.
    template <typename Number>
    Number
    sound_speed(const Number &T) const
    {
      using std::sqrt;
      return sqrt(gamma * R * T);
    }

    template <typename Number>
    Number
    viscosity(const Number &T) const
    {
      using std::sqrt;
      if (viscosity_law != ViscosityLaw::sutherland)
        return Number(is_viscous() ? reference_viscosity : 0.0);
      const Number ratio = T * (1 / reference_temperature);
      return reference_viscosity *
             (reference_temperature + sutherland_temperature) * ratio *
             sqrt(ratio) / (T + sutherland_temperature);
    }

    template <typename Number>
    Number
    conductivity(const Number &mu) const
    {
      return mu * (cp() / prandtl_number);
    }
  };

  /// Reads the section `Gas`.
  Gas
  read_gas(const Section &root);
} // namespace pentaflow
