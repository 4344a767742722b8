#include <pentaflow/physics/padded.h>

#include "condition_types.h"

namespace pentaflow::inline boundary
{
  namespace
  {
    /// No slip, at a given temperature or heat flux.
    class Wall : public Condition
    {
    public:
      Wall(const Section &section, const unsigned int dimension)
      {
        const auto T = section.declare("Temperature",
                                       "",
                                       Pattern::field,
                                       "A field. Give it or the heat flux.");
        const auto q = section.declare(
          "Heat flux",
          "",
          Pattern::field,
          "A field, into the gas. With neither, the wall is adiabatic.");
        const auto u = section.declare(
          "Velocity",
          "",
          Pattern::vector_field,
          "A vector field. Without it the gas moves with the wall.");

        if (T.given() && q.given())
          q.refuse(
            "A wall takes a Temperature or a Heat flux. Remove one of them.");
        if (T.given())
          temperature = T.field();
        if (q.given())
          heating = q.field();
        if (u.given())
          velocity = u.vector_field(dimension);
        own_traits = {
          .impermeable = true, .from_paper = true, .flux_is_moot = T.given()};
      }

      Imposed
      imposed(const Point &point, const Point &wall_velocity) const override
      {
        Imposed result{.values = {}, .priority = Priority::resting_wall};
        for (std::size_t i = 0; i < 3; ++i)
          {
            result.values[1 + i] =
              velocity ? (*velocity)[i](point) : wall_velocity[i];
            if (velocity ? !(*velocity)[i].is_zero() : wall_velocity[i] != 0)
              result.priority = Priority::moving_wall;
          }
        if (temperature)
          result.values[Padded::temperature] = (*temperature)(point);
        return result;
      }

      double
      heat_flux(const Point &point) const override
      {
        return heating(point);
      }

    private:
      std::optional<Field>       temperature;
      Field                      heating;
      std::optional<VectorField> velocity;
    };

    const RegisterCondition<Wall> registration("wall");
  } // namespace
} // namespace pentaflow::inline boundary
