#include <pentaflow/physics/padded.h>

#include <algorithm>

#include "condition_types.h"

namespace pentaflow::inline boundary
{
  namespace
  {
    /// The paper's condition: what is given is imposed, and the rest gets the
    /// solution's own flux.
    class Prescribed : public Condition
    {
    public:
      Prescribed(const Section &section, const unsigned int dimension)
      {
        const auto p =
          section.declare("Pressure",
                          "",
                          Pattern::field,
                          "A field. Without it the pressure is free.");
        const auto u =
          section.declare("Velocity",
                          "",
                          Pattern::vector_field,
                          "A vector field. A component may be `free`.");
        const auto T =
          section.declare("Temperature",
                          "",
                          Pattern::field,
                          "A field. Without it the temperature is free.");
        const auto viscous =
          section.declare("Viscous flux",
                          "true",
                          Pattern::boolean,
                          "Whether the solution's stress and conduction pass.");

        if (p.given())
          fields[Variables::pressure] = p.field();
        if (u.given())
          std::ranges::copy(u.partial_vector_field(dimension),
                            &fields[Variables::velocity(0)]);
        if (T.given())
          fields[Padded::temperature] = T.field();
        own_traits = {.viscous_flux = viscous.boolean(), .from_paper = true};
        own_traits.mimics_wall = std::all_of(
          &fields[Variables::velocity(0)],
          &fields[Variables::velocity(dimension)],
          [](const auto &field) { return field && field->is_zero(); });

        VectorField velocity;
        for (unsigned int i = 0; i < 3; ++i)
          velocity[i] = fields[Variables::velocity(i)].value_or(Field());
        own_values = {
          fields[Variables::pressure], velocity, fields[Padded::temperature]};
      }

      Imposed
      imposed(const Given &values,
              const Point & /*wall_velocity*/) const override
      {
        Imposed result;
        for (std::size_t k = 0; k < fields.size(); ++k)
          if (fields[k])
            result.values[k] = values[k];
        return result;
      }

    private:
      std::array<std::optional<Field>, Padded::size> fields;
    };

    const RegisterCondition<Prescribed> prescribed_registration("prescribed");
  } // namespace
} // namespace pentaflow::inline boundary
