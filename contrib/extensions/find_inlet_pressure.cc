// Finds the pressure that drives 5 kg/s through each metre of the depth of
// duct.prm, by the secant method. Each run starts from the result before it.

#include <pentaflow/simulation/simulation.h>

#include <cmath>
#include <iostream>
#include <utility>

int
main()
{
  const pentaflow::Environment environment;
  try
    {
      pentaflow::Simulation duct({.file = "duct.prm", .is_quiet = true});
      const auto            excess_flow = [&](const double pressure) {
        duct.set_constant("p_in", pressure);
        duct.run();
        return duct.state().flow("xmax").mass - 5;
      };

      double last = 1.02e5, last_excess = excess_flow(last), pressure = 1.015e5;
      for (int trial = 0; trial < 20; ++trial)
        {
          const double excess = excess_flow(pressure);
          if (std::abs(excess) < 1e-6)
            {
              if (environment.is_root())
                std::cout << "Inlet pressure: " << std::fixed << pressure
                          << '\n';
              return 0;
            }
          const double slope = (excess - std::exchange(last_excess, excess)) /
                               (pressure - std::exchange(last, pressure));
          pressure -= excess / slope;
        }
      throw pentaflow::solver_error("No pressure gives that flow.");
    }
  catch (const pentaflow::Error &error)
    {
      if (environment.is_root())
        std::cerr << "Error: " << error.what() << '\n';
      return static_cast<int>(error.status);
    }
}
