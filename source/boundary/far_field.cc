#include <pentaflow/physics/padded.h>

#include <algorithm>

#include "condition_types.h"
#include "upwind_flux.h"

namespace pentaflow::inline boundary
{
  namespace
  {
    /// From 0 for a @p stream along a facet, or none, to 1 for one across it.
    double
    crossing(const Vector<3> &stream, const Point &normal)
    {
      const double whole =
        std::sqrt(dot(stream, stream)) * spatial_norm(normal);
      return whole > 0 ?
               std::min(1.0, 2 * std::abs(dot(stream, normal)) / whole) :
               0;
    }

    /// A given state far away, at any Mach number, in or out.
    class FarField : public Condition
    {
    public:
      FarField(const Section &section, const unsigned int dimension)
      {
        const auto p = section.declare(
          "Pressure", "", Pattern::field, "A field: the state far away.");
        const auto u = section.declare(
          "Velocity", "", Pattern::vector_field, "A vector field.");
        const auto T =
          section.declare("Temperature", "", Pattern::field, "A field.");
        own_values = {p.field(), u.vector_field(dimension), T.field()};
        own_traits = {.viscous_flux = true, .has_stream = true};
      }

      Flux
      inviscid_flux(const GasState &inside, const Site &site) const override
      {
        const Point &normal = site.normal;
        Vector<3>    u      = {site.given[1], site.given[2], site.given[3]};
        for (std::size_t i = 0; i < 3; ++i)
          finite_value(u[i], "velocity");
        const double steady = site.mean_excess ? crossing(u, normal) : 0;

        // As far as the waves are those of sound, a wall has the last word on
        // the velocity. The stream would else press on its first node with rho
        // c u.
        Vector<Padded::size, Number> Y = {
          positive(site.given[Variables::pressure], "pressure")};
        for (std::size_t i = 0; i < 3; ++i)
          Y[1 + i] = u[i] + (1 - steady) *
                              (site.wall_velocity[i] - site.wall_share * u[i]);
        Y[Padded::temperature] =
          positive(site.given[Padded::temperature], "temperature");
        const GasState far(inside.gas, Formulation::conservative, Y);

        // No sound wave runs against a supersonic stream.
        const bool is_subsonic =
          std::abs(dot(u, normal)) < far.c.value * spatial_norm(normal);
        return upwind_flux(
          inside,
          far,
          normal,
          {steady, is_subsonic ? site.mean_excess.value_or(0) : 0});
      }
    };

    const RegisterCondition<FarField> far_field_registration("far field");
  } // namespace
} // namespace pentaflow::inline boundary
