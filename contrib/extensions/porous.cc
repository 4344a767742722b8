#include <pentaflow/physics/source_term.h>

namespace
{
  using namespace pentaflow;

  /// A porous medium at rest, with Darcy's drag f = -mu u / k. The work against
  /// that drag stays in the gas, as heat.
  class Porous : public SourceTerm
  {
  public:
    explicit Porous(const ExtensionInput &input)
      : medium(input.gas)
      , resistance(input.section
                     .declare("Resistance",
                              "",
                              Pattern::field,
                              "A field: one over the permeability k.")
                     .field())
    {
    }

    Supply
    supply(const Point &point, const Sample &gas) const override
    {
      const double drag =
        medium.viscosity(gas.pressure, gas.temperature) * resistance(point);
      Supply result;
      for (unsigned int i = 0; i < 3; ++i)
        {
          result.force[i] = -drag * gas.velocity[i];
          result.heat += drag * gas.velocity[i] * gas.velocity[i];
        }
      return result;
    }

  private:
    Gas   medium;
    Field resistance;
  };

  const RegisterSourceTerm<Porous> registration("porous");
} // namespace
