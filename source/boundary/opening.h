#pragma once

#include <pentaflow/boundary/condition.h>

namespace pentaflow::inline boundary
{
  /**
   * An opening to gas at rest. Gas leaves at the given pressure, and enters
   * along the normal with that as its total pressure. Both keep the wave
   * p + rho c u_n that arrives from inside. Reservoirs and outlets are alike
   * but for the flow that they expect.
   */
  class Opening : public Condition
  {
  public:
    GivenValues
    given() const override
    {
      return {pressure, {}, temperature};
    }

    Flux
    inviscid_flux(const GasState &inside, const Site &site) const override;

  protected:
    Opening()
    {
      own_traits = {.viscous_flux = true};
    }

    Field pressure;

    /// Without it, gas enters with the temperature of that which leaves, or
    /// with the initial one.
    std::optional<Field> temperature;
  };
} // namespace pentaflow::inline boundary
