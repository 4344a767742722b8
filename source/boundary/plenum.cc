#include <pentaflow/physics/gas_dynamics.h>

#include "condition_types.h"
#include "opening.h"

namespace pentaflow::inline boundary
{
  namespace
  {
    /// An opening into a vessel that fills and empties. The solver keeps its
    /// state.
    class Plenum : public Opening
    {
    public:
      explicit Plenum(const ExtensionInput &input)
      {
        const Section &section = input.section;
        const auto     V =
          section.declare("Volume",
                          "",
                          Pattern::positive_real,
                          "For a unit of depth in 2D, of area in 1D, and for "
                          "the whole turn about an axis.");
        const auto p = section.declare(
          "Pressure", "", Pattern::positive_real, "At the start.");
        const auto T = section.declare("Temperature",
                                       "",
                                       Pattern::positive_real,
                                       "At the start, and of the inflow.");
        const auto feed =
          section.declare("Inflow",
                          "0",
                          Pattern::field,
                          "A formula of t: the mass that feeds it in unit "
                          "time. If it is negative, gas is drawn off.");

        // The first call refuses x, y and z.
        feed.formula_of({"t"});
        own = {V.real(), p.real(), T.real(), feed.field()};
        if (const auto fault =
              fault_at(input.gas, own.pressure, own.temperature))
          p.refuse("At this pressure and its Temperature, the gas " + *fault +
                   ".");
        own_values = {Field(own.pressure), {}, Field(own.temperature)};

        // The gas's own conduction knows nothing of the vessel's temperature,
        // and would heat it without end.
        own_traits.viscous_flux = false;
      }

      const Vessel *
      vessel() const override
      {
        return &own;
      }

    private:
      Vessel own;
    };

    const Register<ConditionFactory, condition_types>
      plenum_registration("plenum",
                          [](const ExtensionInput &input, const Scheme &) {
                            return std::make_shared<Plenum>(input);
                          });
  } // namespace
} // namespace pentaflow::inline boundary
