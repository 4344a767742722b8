#pragma once

#include <pentaflow/base/error.h>
#include <pentaflow/base/parameters.h>

#include <cmath>
#include <memory>

namespace pentaflow
{
  /**
   * The gas: its density rho(p, T), its enthalpy h(p, T), and its viscosity and
   * conductivity. Unless the section `Gas` says otherwise it is perfect, with
   * p = rho R T and h = cp T.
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

    /// An equation of state, and formulas for the viscosity and the
    /// conductivity. Both are null unless read_gas() has set them.
    class Law;
    struct Formulas;
    std::shared_ptr<const Law>      law      = {};
    std::shared_ptr<const Formulas> formulas = {};

    /// If it is not, `gamma` and cp() are those of the dilute gas at the
    /// reference temperature.
    bool
    is_perfect() const
    {
      return law == nullptr;
    }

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

    double
    density(const double p, const double T) const
    {
      return is_perfect() ? p / (R * T) : real_density(p, T);
    }

    /// For each unit of mass.
    double
    enthalpy(double p, double T) const;

    double
    sound_speed(double p, double T) const;

    double
    viscosity(double p, double T) const;

    double
    conductivity(double p, double T) const;

    /// That of the ViscosityLaw, even if a formula stands in for it.
    template <typename Number>
    Number
    viscosity_by_law(const Number &T) const
    {
      using std::sqrt;
      if (viscosity_law != ViscosityLaw::sutherland)
        return Number(is_viscous() ? reference_viscosity : 0.0);
      const Number ratio = T * (1 / reference_temperature);
      return reference_viscosity *
             (reference_temperature + sutherland_temperature) * ratio *
             sqrt(ratio) / (T + sutherland_temperature);
    }

  private:
    double
    real_density(double p, double T) const;
  };

  /// Reads the section `Gas`.
  Gas
  read_gas(const Section &root);
} // namespace pentaflow
