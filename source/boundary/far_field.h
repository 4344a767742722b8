#pragma once

#include <pentaflow/boundary/condition.h>

namespace pentaflow
{
  /// Waves that enter carry the far state, and those that leave the inner one:
  /// F(Y).n + A_n^- (U_far - U).
  class FarField : public Condition
  {
  public:
    FarField(const Section &section, const unsigned int dimension)
    {
      const auto p =
        section.declare("Pressure", "", "A field: the state far away.");
      const auto u = section.declare("Velocity", "", "A vector field.");
      const auto T = section.declare("Temperature", "", "A field.");
      pressure     = p.field();
      velocity     = u.vector_field(dimension);
      temperature  = T.field();
      own_traits   = {.viscous_flux = true};
    }

    Flux
    inviscid_flux(const GasState &inside,
                  const Point    &normal,
                  const Point    &point) const override
    {
      const GasState far(inside.gas,
                         Formulation::conservative,
                         {positive(pressure, "pressure", point),
                          finite_value(velocity[0], "velocity", point),
                          finite_value(velocity[1], "velocity", point),
                          finite_value(velocity[2], "velocity", point),
                          positive(temperature, "temperature", point)});
      Flux           difference = far.U;
      add(difference, -1.0, inside.U);
      Vector<5, Number> q = inside.waves(difference);

      // The two sound waves and the normal velocity that they share.
      const double    area      = spatial_norm(normal);
      const Vector<5> direction = {
        0, normal[0] / area, normal[1] / area, normal[2] / area, 0};
      const Number q_normal = dot(q, direction);
      const Number drift    = dot(inside.u, normal) + normal[time_axis];
      const Number outward =
        entering(drift + area * inside.c) * (q[0] + q_normal) * 0.5;
      const Number inward =
        entering(drift - area * inside.c) * (q[0] - q_normal) * 0.5;

      // All else drifts with the gas.
      for (Number &amplitude : q)
        amplitude = entering(drift) * amplitude;
      q[0] = outward + inward;
      add(q, outward - inward - entering(drift) * q_normal, direction);

      Flux flux = normal_flux(inside, normal);
      add(flux, inside.change_by_waves(q).U);
      return flux;
    }

  private:
    static Number
    entering(const Number &speed)
    {
      return speed.value < 0 ? speed : Number(0.0);
    }

    Field       pressure;
    VectorField velocity;
    Field       temperature;
  };
} // namespace pentaflow
