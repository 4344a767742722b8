#include <pentaflow/base/parameter_store.h>
#include <pentaflow/physics/gas_dynamics.h>

#include <gtest/gtest.h>

#include "physics/named_gases.h"

namespace pentaflow::tests
{
  namespace
  {
    Gas
    gas_with(const std::string &settings)
    {
      ParameterStore store("subsection Gas\n" + settings + "\nend");
      return read_gas(store.root());
    }

    Gas
    named(const std::string &name, const std::string &equation)
    {
      return gas_with("set Name = " + name +
                      "\nset Equation of state = " + equation);
    }

    /// A table keeps the laws of thermodynamics only as well as it fits.
    double
    consistency_of(const Gas &gas)
    {
      return gas.law && gas.law->gives_viscosity ? 2e-3 : 1e-7;
    }

    /// Calls @p check for each named gas by each equation, in a dense state.
    template <typename Check>
    void
    for_each_gas(const Check &check)
    {
      for (const NamedGas &data : named_gases())
        for (const char *equation :
             {"ideal", "noble abel", "peng robinson", "reference"})
          {
            SCOPED_TRACE(data.name + ", " + equation);
            check(named(data.name, equation),
                  1.3 * data.critical.pressure,
                  std::max(1.2 * data.critical.temperature, 100.3));
          }
    }

    template <typename Function>
    Vector<2>
    differences(const Function &f, const double p, const double T)
    {
      constexpr double step = 1e-6;
      return {(f(p * (1 + step), T) - f(p * (1 - step), T)) / (2 * step * p),
              (f(p, T * (1 + step)) - f(p, T * (1 - step))) / (2 * step * T)};
    }
  } // namespace

  TEST(RealGas, PropertiesAreTheDifferencesOfDensityAndEnthalpy)
  {
    for_each_gas([](const Gas &gas, const double p, const double T) {
      const GasProperties<double> s(gas, p, T);
      const auto                  rho = differences(
        [&](double a, double b) { return gas.density(a, b); }, p, T);
      const auto h = differences(
        [&](double a, double b) { return gas.enthalpy(a, b); }, p, T);
      const auto ds = differences(
        [&](double a, double b) { return entropy(gas, a, b); }, p, T);

      EXPECT_NEAR(s.drho_dp / rho[0], 1, 1e-7);
      EXPECT_NEAR(s.drho_dT / rho[1], 1, 1e-7);
      EXPECT_NEAR(s.heat_capacity() / h[1], 1, 1e-7);
      EXPECT_NEAR(
        s.c * s.c * (rho[0] + rho[1] * (s.by_rho - h[0]) / h[1]), 1, 1e-7);
      // Gibbs' relation T ds = dh - dp/rho.
      EXPECT_NEAR(T * ds[1] / h[1], 1, consistency_of(gas));
      EXPECT_NEAR((h[0] - T * ds[0]) * s.rho, 1, consistency_of(gas));
      EXPECT_NEAR(s.internal_energy_change(0.0, rho[1]) / (s.rho * h[1]),
                  1 + s.enthalpy() * rho[1] / (s.rho * h[1]),
                  1e-7);
    });
  }

  TEST(RealGas, DualNumbersCarryTheDerivativesOfAllProperties)
  {
    for_each_gas([](const Gas &gas, const double p, const double T) {
      const auto list = [](const auto &s) {
        return std::array{s.rho,
                          s.c,
                          s.drho_dp,
                          s.drho_dT,
                          s.enthalpy(),
                          s.gruneisen(),
                          s.cv(),
                          s.transport().kappa};
      };
      const auto state = as_variables(Vector<2>{p, T});
      const auto exact = list(GasProperties<Property>(gas, state[0], state[1]));
      for (std::size_t i = 0; i < exact.size(); ++i)
        {
          const auto slopes = differences(
            [&](double a, double b) {
              return list(GasProperties<double>(gas, a, b))[i];
            },
            p,
            T);
          EXPECT_NEAR(exact[i].derivatives[0] * p,
                      slopes[0] * p,
                      1e-7 * std::abs(exact[i].value))
            << i;
          EXPECT_NEAR(exact[i].derivatives[1] * T,
                      slopes[1] * T,
                      1e-7 * std::abs(exact[i].value))
            << i;
        }
    });
  }

  TEST(RealGas, StatesAreFoundAgain)
  {
    for_each_gas([](const Gas &gas, const double p, const double T) {
      const GasProperties<double> s(gas, p, T), near(gas, 0.8 * p, 1.1 * T);
      EXPECT_NEAR(
        state_with_energy(near, s.rho, s.internal_energy()).p / p, 1, 1e-10);
      EXPECT_NEAR(
        state_with_enthalpy(near, s.rho, s.enthalpy()).T / T, 1, 1e-10);

      const auto total = isentropic_state<double>(gas, {p, T}, s.c * s.c / 2);
      EXPECT_NEAR(
        entropy(gas, total.p, total.T), entropy(gas, p, T), 1e-9 * gas.R);
      EXPECT_NEAR((gas.enthalpy(total.p, total.T) - s.enthalpy()) / (s.c * s.c),
                  0.5,
                  1e-9);
    });
  }

  TEST(RealGas, StatesAreFoundAcrossTheRidgeOfTheHeatCapacity)
  {
    // At 80 bar it lies at 307.8 K.
    const Gas gas = named("carbon dioxide", "reference");
    for (const double from : {304.5, 306.0, 310.0, 320.0})
      for (const double T : {305.0, 307.0, 307.8, 309.0, 330.0})
        {
          const GasProperties<double> s(gas, 8e6, T), near(gas, 8e6, from);
          EXPECT_NEAR(
            state_with_energy(near, s.rho, s.internal_energy()).T, T, 1e-7);
          EXPECT_NEAR(
            state_with_enthalpy(near, s.rho, s.enthalpy()).T, T, 1e-7);
        }
  }

  TEST(RealGas, NamedOnesHaveTheHeatCapacitiesOfTheirSource)
  {
    // CoolProp 7.1.0, for the dilute gas at 300 and 1000 K.
    const std::map<std::string, Vector<2>> capacities = {
      {"air", {1004.8, 1140.9}},
      {"nitrogen", {1039.7, 1167.3}},
      {"oxygen", {918.3, 1090.0}},
      {"hydrogen", {14310.0, 14991.8}},
      {"helium", {5193.2, 5193.2}},
      {"argon", {520.3, 520.3}},
      {"methane", {2230.1, 4538.1}},
      {"carbon dioxide", {845.8, 1234.1}},
      {"steam", {1864.8, 2290.7}}};
    for (const auto &[name, cp] : capacities)
      {
        const Gas gas = named(name, "ideal");
        EXPECT_NEAR(
          GasProperties<double>(gas, 1, 300).heat_capacity() / cp[0], 1, 3e-3)
          << name;
        EXPECT_NEAR(
          GasProperties<double>(gas, 1, 1000).heat_capacity() / cp[1], 1, 3e-3)
          << name;
      }
  }

  TEST(RealGas, CondensesAtItsVapourPressure)
  {
    // By the definition of the acentric factor.
    for (const char *name : {"nitrogen", "methane", "carbon dioxide", "steam"})
      for (const char *equation : {"ideal", "peng robinson", "reference"})
        {
          const Gas gas = named(name, equation);
          const auto [pc, Tc, omega] =
            std::ranges::find(named_gases(), name, &NamedGas::name)->critical;
          const double p = pc * std::pow(10, -1 - omega);
          EXPECT_FALSE(fault_at(gas, 0.97 * p, 0.7 * Tc)) << name;
          EXPECT_TRUE(fault_at(gas, 1.03 * p, 0.7 * Tc)) << name;
          EXPECT_TRUE(fault_at(gas, 2 * pc, 0.95 * Tc)) << name;
          EXPECT_FALSE(fault_at(gas, 2 * pc, 1.01 * Tc)) << name;
        }
  }

  TEST(RealGas, ViscosityFollowsItsFormula)
  {
    const Gas gas = gas_with("set Name = air\nset Viscosity = p < 1e5 ? 1 : T");
    EXPECT_EQ(gas.viscosity(2e5, 300), 300);
    EXPECT_EQ(gas.viscosity(5e4, 300), 1);
    EXPECT_EQ(gas_with("set Viscosity = 2*T").viscosity(1e5, 300), 600);
  }
} // namespace pentaflow::tests
