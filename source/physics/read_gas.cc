#include <pentaflow/base/tables.h>
#include <pentaflow/base/text.h>

#include <iomanip>

#include "named_gases.h"

namespace pentaflow
{
  namespace
  {
    /// The usual numbers, unless the gas has a name.
    struct Defaults
    {
      std::string R = "287", gamma = "1.4", prandtl = "0.71";
      std::string mu = "21.7e-6", T = "373.15", S = "120";
      std::string covolume = {}, critical_p = {}, critical_T = {},
                  acentric = {};
    };

    Defaults
    defaults_of(const NamedGas &gas)
    {
      const auto text = [](const double number) {
        return concatenate(std::setprecision(7), number);
      };
      return {text(gas.R),
              gas.modes.empty() ?
                text(gas.least_capacity) + "/" + text(gas.least_capacity - 1) :
                "",
              text(gas.prandtl_number),
              text(gas.reference_viscosity),
              text(gas.reference_temperature),
              text(gas.sutherland_temperature),
              text(covolume_of(gas.R, gas.critical)),
              text(gas.critical.pressure),
              text(gas.critical.temperature),
              text(gas.critical.acentric_factor)};
    }

    const NamedGas *
    read_name(const Section &section)
    {
      std::vector<std::string> names;
      for (const NamedGas &gas : named_gases())
        names.push_back(gas.name);
      const auto name = section.declare(
        "Name",
        "",
        Pattern::choice(names),
        "One of " + join(names) + ". It sets the other defaults, in SI units.");
      return name.given() ? &named_gases()[name.choice()] : nullptr;
    }

    /// The parameters that make rho(p, T) and h(p, T).
    class StateParameters
    {
    public:
      StateParameters(const Section  &section,
                      const NamedGas *named_gas,
                      const Defaults &usual)
        : named(named_gas)
        , is_chosen(!section.peek("Equation of state").empty())
        , equation(section.declare(
            "Equation of state",
            "ideal",
            Pattern::choice({"ideal", "noble abel", "peng robinson"}),
            "ideal, noble abel or peng robinson."))
        , R(section.declare("Gas constant",
                            usual.R,
                            Pattern::positive_real,
                            "The specific gas constant R, as in p = rho R T."))
        , gamma(section.declare("Heat capacity ratio",
                                usual.gamma,
                                Pattern::real,
                                "cp/cv of the dilute gas."))
        , capacity(section.declare("Heat capacity",
                                   "",
                                   Pattern::field,
                                   "cp of the dilute gas, a formula of T. It "
                                   "stands in for the ratio."))
        , covolume(
            section.declare("Covolume",
                            usual.covolume,
                            Pattern::positive_real,
                            "For noble abel: the b in p = R T/(1/rho - b)."))
        , critical_p(section.declare("Critical pressure",
                                     usual.critical_p,
                                     Pattern::positive_real,
                                     "For peng robinson."))
        , critical_T(section.declare("Critical temperature",
                                     usual.critical_T,
                                     Pattern::positive_real,
                                     "For peng robinson."))
        , acentric(section.declare("Acentric factor",
                                   usual.acentric,
                                   Pattern::real,
                                   "For peng robinson."))
      {
      }

      /// The @p gas must have its reference temperature.
      void
      read(Gas &gas) const
      {
        gas.R                     = R.real();
        const HeatCapacity dilute = read_capacity(gas);

        // Any named gas is watched for condensation.
        std::optional<CriticalPoint> critical;
        if (equation.choice() == 2 || named != nullptr)
          critical = {critical_p.real(), critical_T.real(), acentric.real()};

        if (equation.choice() == 1)
          gas.law = std::make_shared<CubicGas>(
            gas.R, dilute, covolume.real(), critical);
        else if (equation.choice() == 2)
          gas.law = std::make_shared<CubicGas>(gas.R, dilute, critical.value());
        else if (dilute.lowest > 0)
          gas.law = std::make_shared<CubicGas>(gas.R, dilute, 0, critical);

        for (const Parameter *constant :
             {&covolume, &critical_p, &critical_T, &acentric})
          if (!is_chosen && named == nullptr && constant->given())
            constant->refuse(
              "An ideal gas has no use for it. Choose the Equation of state.");
      }

    private:
      /// Also sets the @p gas's gamma.
      HeatCapacity
      read_capacity(Gas &gas) const
      {
        if (!capacity.given() && (named == nullptr || gamma.given()))
          {
            gas.gamma = gamma.real();
            if (gas.gamma <= 1)
              gamma.refuse("It must be above 1.");
            return HeatCapacity(gas.cp());
          }

        const auto   dilute = varying_capacity(gas);
        const double cp =
          dilute ? dilute->at(gas.reference_temperature).cp.value : 0;
        if (!dilute || cp <= gas.R)
          (capacity.given() ? capacity : R)
            .refuse("The heat capacity must be above the gas constant.");
        gas.gamma = cp / (cp - gas.R);
        return *dilute;
      }

      std::optional<HeatCapacity>
      varying_capacity(const Gas &gas) const
      {
        // A gas constant in other units of energy takes the capacity along.
        if (!capacity.given())
          return HeatCapacity(
            [&](const double T) {
              return named->heat_capacity(T) * gas.R / named->R;
            },
            named->lowest_temperature,
            named->highest_temperature);
        const Field formula = capacity.formula_of({"T"});
        if (formula.is_constant())
          return HeatCapacity(formula({}));
        const TrialOfFormulas trial;
        return HeatCapacity::wherever_valid(
          [&](const double T) {
            return formula({{T, 0, 0, 0}});
          },
          gas.R,
          gas.reference_temperature);
      }

      const NamedGas *named;
      bool            is_chosen;
      Parameter equation, R, gamma, capacity, covolume, critical_p, critical_T,
        acentric;
    };

    /// Those of the viscosity and the conductivity.
    class TransportParameters
    {
    public:
      TransportParameters(const Section &section, const Defaults &usual)
        : prandtl(section.declare("Prandtl number",
                                  usual.prandtl,
                                  Pattern::positive_real,
                                  "Ties the conductivity to the viscosity."))
        , law(section.declare(
            "Viscosity law",
            "sutherland",
            Pattern::choice({"inviscid", "constant", "sutherland"}),
            "inviscid, constant or sutherland."))
        , mu(section.declare("Reference viscosity",
                             usual.mu,
                             Pattern::real,
                             "The constant viscosity, or Sutherland's at the "
                             "reference temperature."))
        , T(section.declare("Reference temperature",
                            usual.T,
                            Pattern::positive_real,
                            "Of Sutherland's law."))
        , S(section.declare("Sutherland temperature",
                            usual.S,
                            Pattern::real,
                            "The constant of Sutherland's law."))
        , viscosity(
            section.declare("Viscosity",
                            "",
                            Pattern::field,
                            "A formula of p and T. It stands in for the law."))
        , conductivity(section.declare(
            "Conductivity",
            "",
            Pattern::field,
            "A formula of p and T. It stands in for the Prandtl number."))
      {
      }

      void
      read(Gas &gas) const
      {
        gas.prandtl_number      = prandtl.real();
        gas.viscosity_law       = static_cast<Gas::ViscosityLaw>(law.choice());
        gas.reference_viscosity = mu.real();
        gas.reference_temperature  = T.real();
        gas.sutherland_temperature = S.real();

        if (gas.is_viscous() && gas.reference_viscosity <= 0)
          mu.refuse("It must be positive. For no viscosity, set Viscosity law "
                    "= inviscid.");
        if (gas.sutherland_temperature < 0)
          S.refuse("It must not be negative.");
        if (!viscosity.given() && !conductivity.given())
          return;
        if (!gas.is_viscous())
          (viscosity.given() ? viscosity : conductivity)
            .refuse("The Viscosity law is inviscid. Remove one of the two.");
        gas.formulas = std::make_shared<Gas::Formulas>(
          Gas::Formulas{formula(viscosity),
                        formula(conductivity),
                        needs_pressure(viscosity)});
      }

    private:
      static bool
      needs_pressure(const Parameter &parameter)
      try
        {
          if (parameter.given())
            parameter.formula_of({"T"});
          return false;
        }

      catch (const Error &)
        {
          return true;
        }

      static GasFormula
      formula(const Parameter &parameter)
      {
        if (!parameter.given())
          return {};
        const Field field = parameter.formula_of({"p", "T"});
        if (field.is_constant() && field({}) <= 0)
          parameter.refuse("It must be positive.");
        return [field](const double pressure, const double temperature) {
          return field({{pressure, temperature, 0, 0}});
        };
      }

      Parameter prandtl, law, mu, T, S, viscosity, conductivity;
    };
  } // namespace

  Gas
  read_gas(const Section &root)
  {
    const Section         section = root.subsection("Gas");
    const NamedGas *const named   = read_name(section);
    const Defaults usual = named != nullptr ? defaults_of(*named) : Defaults();
    const StateParameters     state(section, named, usual);
    const TransportParameters transport(section, usual);

    Gas gas;
    transport.read(gas);
    state.read(gas);
    return gas;
  }
} // namespace pentaflow
