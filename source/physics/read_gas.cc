#include <pentaflow/base/tables.h>

#include "reference_gas.h"
#include "substance.h"

namespace pentaflow
{
  namespace
  {
    /// The reference gas shows no default for what its table has.
    const GasDefaults no_defaults = {"", "", "", "", "", ""};

    /// The parameters that make rho(p, T) and h(p, T).
    class StateParameters
    {
    public:
      StateParameters(const Section     &section,
                      const Substance   &chosen,
                      const GasDefaults &usual)
        : substance(chosen)
        , named(chosen.named)
        , is_chosen(!section.peek("Equation of state").empty())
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
        const bool is_reference = substance.equation == Substance::reference;
        for (const Parameter *constant :
             {&covolume, &critical_p, &critical_T, &acentric})
          if (constant->given() &&
              (is_reference || (!is_chosen && named == nullptr)))
            constant->refuse(concatenate(
              is_reference ? "The reference" : "An ideal",
              " gas has no use for it. Choose the Equation of state."));
        if (is_reference)
          {
            for (const Parameter *constant : {&R, &gamma, &capacity})
              if (constant->given())
                constant->refuse(
                  "The reference gas takes that from its table. Remove it, or "
                  "choose another Equation of state.");
            return;
          }

        gas.R                     = R.real();
        const HeatCapacity dilute = read_capacity(gas);
        if (substance.equation == Substance::noble_abel)
          gas.law = std::make_shared<CubicGas>(
            gas.R, dilute, covolume.real(), substance.table);
        else if (substance.equation == Substance::peng_robinson)
          gas.law = std::make_shared<CubicGas>(gas.R,
                                               dilute,
                                               CriticalPoint{critical_p.real(),
                                                             critical_T.real(),
                                                             acentric.real()});
        else if (dilute.lowest > 0)
          gas.law =
            std::make_shared<CubicGas>(gas.R, dilute, 0, substance.table);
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

      const Substance &substance;
      const NamedGas  *named;
      bool             is_chosen;
      Parameter R, gamma, capacity, covolume, critical_p, critical_T, acentric;
    };

    /// Those of the viscosity and the conductivity.
    class TransportParameters
    {
    public:
      TransportParameters(const Section &section, const Substance &chosen)
        : substance(chosen)
        , law(section.declare(
            "Viscosity law",
            chosen.equation == Substance::reference &&
                !sets_any(section,
                          {"Reference viscosity",
                           "Reference temperature",
                           "Sutherland temperature",
                           "Viscosity"}) ?
              "reference" :
              "sutherland",
            Pattern::choice(
              {"inviscid", "constant", "sutherland", "reference"}),
            "inviscid, constant, sutherland, or reference: the table of the "
            "reference gas, which takes that by default."))
        , is_tabulated(law.choice() == 3)
        , shown(is_tabulated ? no_defaults : chosen.usual)
        , prandtl(section.declare(
            "Prandtl number",
            shown.prandtl,
            Pattern::positive_real,
            "Ties the conductivity to the viscosity. Without it, the law "
            "'reference' also gives the conductivity."))
        , mu(section.declare("Reference viscosity",
                             shown.mu,
                             Pattern::real,
                             "The constant viscosity, or Sutherland's at the "
                             "reference temperature."))
        , T(section.declare("Reference temperature",
                            shown.T,
                            Pattern::positive_real,
                            "Of Sutherland's law."))
        , S(section.declare("Sutherland temperature",
                            shown.S,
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
        if (is_tabulated)
          refuse_unfit_table();
        // Beside a table, Sutherland's law is that of the dilute gas.
        gas.viscosity_law = is_tabulated ?
                              Gas::ViscosityLaw::sutherland :
                              static_cast<Gas::ViscosityLaw>(law.choice());
        const auto value  = [](const Parameter   &parameter,
                              const std::string &usual,
                              const bool         is_needed,
                              double            &result) {
          if (parameter.given() || is_needed)
            result = parameter.real();
          else if (!usual.empty())
            result = parameter.to_real(usual);
        };
        const GasDefaults &usual     = substance.usual;
        const bool         needs_law = gas.is_viscous() && !is_tabulated;
        value(prandtl,
              usual.prandtl,
              needs_law && !conductivity.given(),
              gas.prandtl_number);
        value(mu,
              usual.mu,
              needs_law && !viscosity.given(),
              gas.reference_viscosity);
        value(T, usual.T, needs_law, gas.reference_temperature);
        value(S, usual.S, needs_law, gas.sutherland_temperature);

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
          Gas::Formulas{formula(viscosity), formula(conductivity)});
      }

      /// Gives the @p gas its table. It must have been read().
      void
      make_real(Gas &gas) const
      {
        const auto real       = std::make_shared<ReferenceGas>(substance.table);
        real->gives_viscosity = is_tabulated;
        real->gives_conductivity = is_tabulated && !prandtl.given();

        const double cp = (*real)(1, gas.reference_temperature).cp;
        gas.R           = substance.table->R;
        gas.gamma       = cp / (cp - gas.R);
        gas.law         = real;
      }

    private:
      void
      refuse_unfit_table() const
      {
        if (substance.equation != Substance::reference)
          law.refuse("It needs the Equation of state 'reference'.");
        if (!substance.table->has_transport)
          law.refuse("The Table has no viscosity and conductivity, since "
                     "CoolProp knows none for that fluid. Give a Viscosity and "
                     "a Prandtl number, or set Viscosity law = inviscid.");
        for (const Parameter *constant : {&mu, &T, &S})
          if (constant->given())
            constant->refuse("The Viscosity law 'reference' has no use for it. "
                             "Choose another law.");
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

      const Substance   &substance;
      Parameter          law;
      bool               is_tabulated;
      const GasDefaults &shown;
      Parameter          prandtl, mu, T, S, viscosity, conductivity;
    };
  } // namespace

  Gas
  read_gas(const Section &root)
  {
    const Section   section = root.subsection("Gas");
    const Substance substance(section);
    const bool      is_reference = substance.equation == Substance::reference;
    const StateParameters state(
      section, substance, is_reference ? no_defaults : substance.usual);
    const TransportParameters transport(section, substance);

    Gas gas;
    transport.read(gas);
    state.read(gas);
    if (is_reference)
      transport.make_real(gas);
    return gas;
  }
} // namespace pentaflow
