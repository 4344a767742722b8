#include <pentaflow/base/error.h>
#include <pentaflow/boundary/condition.h>

namespace pentaflow::inline boundary
{
  Condition::Flux
  Condition::inviscid_flux(const GasState &inside, const Site &site) const
  {
    return normal_flux(inside, site.normal);
  }

  std::array<Field, Padded::size + 1>
  Condition::given_fields() const
  {
    const GivenValues &own      = given();
    const VectorField  velocity = own.velocity.value_or(VectorField());
    return {own.pressure.value_or(Field()),
            velocity[0],
            velocity[1],
            velocity[2],
            own.temperature.value_or(Field()),
            own.heat_flux.value_or(Field())};
  }

  double
  positive(const double value, const char *quantity)
  {
    if (!(value > 0) || !std::isfinite(value))
      throw input_error("its ",
                        quantity,
                        " is ",
                        value,
                        ". Give a positive, absolute ",
                        quantity,
                        ".");
    return value;
  }

  double
  finite_value(const double value, const char *quantity)
  {
    if (!std::isfinite(value))
      throw input_error("its ", quantity, " is ", value, ". Mend its formula.");
    return value;
  }

  Condition::Flux
  normal_flux(const Condition::GasState &state, const Point &normal)
  {
    Condition::Flux flux = {};
    for (std::size_t m = 0; m < normal.size(); ++m)
      if (normal[m] != 0)
        add(flux, normal[m], inviscid_flux(state, m));
    return flux;
  }

  Condition::Flux
  wall_flux(const Condition::Number &p, const Point &normal)
  {
    return {
      0.0, p * normal[0], p * normal[1], p * normal[2], -p * normal[time_axis]};
  }
} // namespace pentaflow::inline boundary
