// Usage: gas_states "set Name = air"
//
// For each pressure and temperature on its input, prints what the solver knows
// of the gas with those settings: its density, speed of sound, viscosity,
// conductivity, enthalpy, cp and cv.

#include <pentaflow/base/parameter_store.h>
#include <pentaflow/physics/gas_properties.h>

#include <iostream>

int
main(const int argc, const char *const *const argv)
try
  {
    using namespace pentaflow;
    ParameterStore store(
      concatenate("subsection Gas\n", argc > 1 ? argv[1] : "", "\nend"));
    const Gas gas = read_gas(store.root());

    std::cout.precision(17);
    // The other lanes keep earlier states, as a batch of cells has several.
    SimdNumber   pressures = 1e5, temperatures = 300;
    unsigned int lane = 0;
    for (double p = 0, T = 0; std::cin >> p >> T;
         lane = (lane + 1) % n_lanes<SimdNumber>)
      {
        set_lane(pressures, lane, p);
        set_lane(temperatures, lane, T);
        const GasProperties<SimdNumber> s(gas, pressures, temperatures);
        const auto [mu, kappa] = s.transport();
        for (const SimdNumber &value :
             {s.rho, s.c, mu, kappa, s.enthalpy(), s.heat_capacity(), s.cv()})
          std::cout << get_lane(value, lane) << ' ';
        std::cout << '\n';
      }
    return 0;
  }

catch (const std::exception &error)
  {
    std::cerr << error.what() << '\n';
    return 1;
  }
