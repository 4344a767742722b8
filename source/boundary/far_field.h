#pragma once

#include <pentaflow/boundary/condition.h>

namespace pentaflow
{
  /// Waves that enter carry the far state, and those that leave the inner one:
  /// F(Y).n + A_n^- (U_far - U), with A_n at Roe's mean of the two.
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
      own_traits   = {.viscous_flux = true, .has_stream = true};
    }

    Flux
    inviscid_flux(const GasState &inside, const Site &site) const override;

    Vector<3>
    stream(const Point &point) const override
    {
      return {velocity[0](point), velocity[1](point), velocity[2](point)};
    }

  private:
    Field       pressure;
    VectorField velocity;
    Field       temperature;
  };
} // namespace pentaflow
