#include <pentaflow/physics/gas_dynamics.h>

namespace pentaflow::inline physics
{
  ThermalState<double>
  state_with_energy(const GasProperties<double> &near,
                    const double                 rho,
                    const double                 energy)
  {
    const Gas &gas = near.gas;
    if (gas.is_perfect())
      {
        const double p = (gas.gamma - 1) * energy;
        return {p, p / (rho * gas.R)};
      }
    return improved<double>({near.p, near.T}, [&](const auto &at) {
      const GasProperties<double> s(gas, at.p, at.T);
      const double                dp =
        s.pressure_change(energy - s.internal_energy(), rho - s.rho);
      return ThermalState<double>{dp,
                                  (rho - s.rho - s.drho_dp * dp) / s.drho_dT};
    });
  }

  double
  entropy(const Gas &gas, const double p, const double T)
  {
    return gas.is_perfect() ? gas.cp() * std::log(T) - gas.R * std::log(p) :
                              gas.law->at(p, T).entropy.value;
  }

  Gas
  more_viscous(Gas gas, const double factor)
  {
    gas.reference_viscosity *= factor;
    if (!gas.formulas)
      return gas;

    const auto scaled = [factor](const GasFormula &formula) -> GasFormula {
      if (!formula)
        return {};
      return
        [=](const double p, const double T) { return factor * formula(p, T); };
    };
    gas.formulas = std::make_shared<Gas::Formulas>(
      Gas::Formulas{scaled(gas.formulas->viscosity),
                    scaled(gas.formulas->conductivity),
                    gas.formulas->viscosity_needs_pressure});
    return gas;
  }

  std::optional<std::string>
  fault_at(const Gas &gas, const double p, const double T)
  {
    if (auto fault = gas.is_perfect() ? std::nullopt : gas.law->fault(p, T))
      return fault;
    if (!gas.formulas)
      return {};

    const auto [mu, kappa] = GasProperties<double>(gas, p, T).transport();
    for (const auto &[name, value] :
         {std::pair("Viscosity", mu), std::pair("Conductivity", kappa)})
      if (!(value > 0) || !std::isfinite(value))
        return concatenate("is outside its range, since Gas/",
                           name,
                           " is ",
                           value,
                           " there. It must be positive");
    return {};
  }
} // namespace pentaflow::inline physics
