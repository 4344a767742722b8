#include <pentaflow/physics/real_counterpart.h>

#include "named_gases.h"
#include "reference_gas.h"

namespace pentaflow::inline physics
{
  std::optional<RealCounterpart>
  real_counterpart(const Gas &ideal)
  {
    // The nearest two, of air and nitrogen, are 3.4 % apart.
    constexpr double rounding = 0.01;
    const auto       named =
      std::ranges::find_if(named_gases(), [&](const NamedGas &gas) {
        return std::abs(ideal.R / gas.R - 1) < rounding;
      });
    if (named == named_gases().end())
      return {};

    // There any other equation has a Z that is far from 1.
    const double p = named->critical.pressure, T = named->critical.temperature;
    if (std::abs(ideal.density(p, T) * ideal.R * T / p - 1) > 1e-9)
      return {};

    const auto table = shipped_gas_table(named->name);
    Gas        real;
    real.R   = table->R;
    real.law = std::make_shared<ReferenceGas>(table);
    return RealCounterpart{named->name, real, table->lowest_temperature};
  }
} // namespace pentaflow::inline physics
