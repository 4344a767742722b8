#pragma once

#include <pentaflow/base/error.h>
#include <pentaflow/base/parameters.h>

#include <cmath>
#include <memory>
#include <type_traits>

namespace pentaflow
{
  /**
   * The gas: its density rho(p, T), its enthalpy h(p, T), and its viscosity and
   * conductivity. Unless the section `Gas` says otherwise it is perfect, with
   * p = rho R T and h = cp T.
   *
   * The functions of both p and T serve any gas. Those of any other number
   * than a double throw an Error if the gas's law, or a formula, has to be
   * asked.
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

    template <typename Number>
    Number
    density(const Number &p, const Number &T) const
    {
      if (!is_perfect())
        return ask(Question::density, p, T);
      return p / (R * T);
    }

    /// For each unit of mass.
    template <typename Number>
    Number
    enthalpy(const Number &p, const Number &T) const
    {
      if (!is_perfect())
        return ask(Question::enthalpy, p, T);
      return cp() * T;
    }

    template <typename Number>
    Number
    sound_speed(const Number &p, const Number &T) const
    {
      if (!is_perfect())
        return ask(Question::sound_speed, p, T);
      return sound_speed(T);
    }

    /// That of a perfect gas needs no pressure. For another it throws an Error.
    template <typename Number>
    Number
    sound_speed(const Number &T) const
    {
      if (!is_perfect())
        throw input_error(
          "A class asks for the speed of sound without a pressure, but the gas "
          "is not perfect. Call sound_speed(p, T).");
      using std::sqrt;
      return sqrt(gamma * R * T);
    }

    double
    viscosity(double p, double T) const;

    double
    conductivity(double p, double T) const;

    /// Of the dilute gas. Throws an Error if its formula needs the pressure.
    template <typename Number>
    Number
    viscosity(const Number &T) const
    {
      if (formulas != nullptr)
        return ask(Question::viscosity, T, T);
      return viscosity_by_law(T);
    }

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

    /// By the Prandtl number. It throws an Error unless the gas is perfect and
    /// has no formulas.
    template <typename Number>
    Number
    conductivity(const Number &mu) const
    {
      if (!is_perfect() || formulas != nullptr)
        throw input_error(
          "A class asks for the conductivity by the viscosity, which this gas "
          "does not allow. Call conductivity(p, T).");
      return mu * (cp() / prandtl_number);
    }

  private:
    enum class Question
    {
      density,
      enthalpy,
      sound_speed,
      viscosity
    };

    double
    answer(Question question, double p, double T) const;

    template <typename Number>
    Number
    ask([[maybe_unused]] const Question question,
        [[maybe_unused]] const Number  &p,
        [[maybe_unused]] const Number  &T) const
    {
      if constexpr (std::is_arithmetic_v<Number>)
        return answer(question, p, T);
      else
        throw input_error(
          "A class asks the gas about another kind of number than a double. "
          "That needs a perfect gas without formulas.");
    }
  };

  /// Reads the section `Gas`.
  Gas
  read_gas(const Section &root);
} // namespace pentaflow
