#include "substance.h"

#include <pentaflow/base/text.h>

#include <iomanip>

#include "reference_gas.h"

namespace pentaflow::inline physics
{
  namespace
  {
    std::string
    default_text(const double number)
    {
      return concatenate(std::setprecision(7), number);
    }

    GasDefaults
    defaults_of(const NamedGas &gas)
    {
      const auto text = default_text;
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

    /// Sutherland's law touches the dilute gas of the @p table at one
    /// temperature.
    GasDefaults
    defaults_of(const std::shared_ptr<const GasTable> &table)
    {
      const double T = std::clamp(
        300.0,
        table->dew_temperatures.back(),
        std::max(table->dew_temperatures.back(), table->highest_temperature));
      const auto   dilute = ReferenceGas(table).at(1, T);
      const double exponent =
        std::clamp(dilute.mu.derivatives[1] * T / dilute.mu.value, 0.5, 1.25);

      GasDefaults usual;
      usual.T  = default_text(T);
      usual.S  = default_text(T * (exponent - 0.5) / (1.5 - exponent));
      usual.mu = table->has_transport ? default_text(dilute.mu.value) : "";
      usual.prandtl =
        table->has_transport ?
          default_text(dilute.mu.value * dilute.cp.value / dilute.kappa.value) :
          "";
      return usual;
    }
  } // namespace

  bool
  sets_any(const Section &section, const std::vector<std::string> &names)
  {
    return std::ranges::any_of(names, [&](const std::string &name) {
      return !section.peek(name).empty();
    });
  }

  Substance::Substance(const Section &section)
  {
    std::vector<std::string> names;
    for (const NamedGas &gas : named_gases())
      names.push_back(gas.name);
    const auto name =
      section.declare("Name",
                      "",
                      Pattern::choice(names),
                      "One of " + join(names) + ": the real gas, in SI units.");
    const auto file =
      section.declare("Table",
                      "",
                      Pattern::file,
                      "For any other real gas: a file from pentaflow-gas.");

    const bool is_real =
      file.given() ||
      (name.given() &&
       !sets_any(section,
                 {"Gas constant", "Heat capacity ratio", "Heat capacity"}));
    const auto choice = section.declare(
      "Equation of state",
      is_real ? "reference" : "ideal",
      Pattern::choice({"ideal", "noble abel", "peng robinson", "reference"}),
      "ideal, noble abel, peng robinson, or reference, which is the table "
      "of a gas with a Name or a Table. Such a gas takes that by default, "
      "unless its gas constant or heat capacity is given.");
    equation = static_cast<Equation>(choice.choice());

    if (file.given())
      {
        if (name.given())
          file.refuse("The gas has a Name too. Remove one of the two.");
        if (equation != reference)
          choice.refuse("A gas with a Table takes the equation 'reference'.");
        table = read_gas_table(file.path());
        usual = defaults_of(table);
      }
    else if (name.given())
      {
        named = &named_gases()[name.choice()];
        table = shipped_gas_table(named->name);
        usual = defaults_of(*named);
      }
    else if (equation == reference)
      choice.refuse("It needs a Name or a Table.");
  }
} // namespace pentaflow::inline physics
