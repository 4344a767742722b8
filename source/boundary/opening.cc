#include "opening.h"

namespace pentaflow
{
  namespace
  {
    using Number = Condition::Number;

    /// Gas that has expanded without loss from rest to some speed.
    struct Expansion
    {
      Expansion(const Gas    &gas,
                const double  total_p,
                const Number &total_T,
                const Number &speed)
        : T(total_T - speed * speed * (0.5 / gas.cp()))
        , p(total_p * pow(T / total_T, gas.gamma / (gas.gamma - 1)))
      {
      }

      Number T;
      Number p;
    };

    /// Solves p(speed) - impedance speed = wave, up to the speed of sound.
    Number
    inflow_speed(const Gas    &gas,
                 const double  total_p,
                 const Number &total_T,
                 const Number &impedance,
                 const Number &wave)
    {
      // p(speed) is concave below the speed of sound, so Newton's method
      // descends from there.
      const Number sonic = gas.sound_speed(total_T * (2 / (gas.gamma + 1)));
      Number       speed = sonic;
      for (unsigned int step = 0; step < 20; ++step)
        {
          const Expansion at(gas, total_p, total_T, speed);
          const Number    excess = at.p - impedance * speed - wave;
          if (step == 0 && excess.value >= 0)
            break;
          const Number update =
            excess / (gas.density(at.p, at.T) * speed + impedance);
          speed += update;
          if (std::abs(update.value) < 1e-9 * sonic.value)
            break;
        }
      return speed;
    }
  } // namespace

  Condition::Flux
  Opening::inviscid_flux(const GasState &inside,
                         const Point    &normal,
                         const Point    &point) const
  {
    const Gas      &gas       = inside.gas;
    const double    area      = spatial_norm(normal);
    const Vector<5> direction = {
      0, normal[0] / area, normal[1] / area, normal[2] / area, 0};
    const double boundary_speed = -normal[time_axis] / area;
    const Number u_normal = dot(inside.u, normal) * (1 / area) - boundary_speed;
    if (u_normal.value >= inside.c.value)
      return normal_flux(inside, normal);

    const double      p         = positive(pressure, "pressure", point);
    const Number      impedance = inside.rho * inside.c;
    const Number      wave      = inside.p + impedance * u_normal;
    Vector<5, Number> Y;
    if (wave.value >= p)
      {
        // However low the pressure outside, the gas leaves at the speed of
        // sound at most.
        const Number sonic = (2.0 + (gas.gamma - 1) * u_normal * inside.by_c) *
                             (1 / (gas.gamma + 1));
        const Number choked = inside.p * pow(sonic, 2 * gas.cp() / gas.R);
        const Number exit_p = choked.value > p ? choked : Number(p);
        Y                   = {exit_p,
                               inside.u[0],
                               inside.u[1],
                               inside.u[2],
                               inside.T * pow(exit_p / inside.p, 1 - 1 / gas.gamma)};
        add(Y, (inside.p - exit_p) / impedance, direction);
      }
    else
      {
        const Number total_T =
          temperature ? Number(positive(*temperature, "temperature", point)) :
                        inside.T + u_normal * u_normal * (0.5 / gas.cp());
        const Number    speed = inflow_speed(gas, p, total_T, impedance, wave);
        const Expansion entering(gas, p, total_T, speed);
        Y = {entering.p, 0.0, 0.0, 0.0, entering.T};
        add(Y, boundary_speed - speed, direction);
      }
    return normal_flux(GasState(gas, Formulation::conservative, Y), normal);
  }

  Reservoir::Reservoir(const Section &section, unsigned int /*dimension*/)
  {
    const auto p =
      section.declare("Pressure", "", "A field: the total pressure.");
    const auto T =
      section.declare("Temperature", "", "A field: the total temperature.");
    pressure    = p.field();
    temperature = T.field();
  }

  Outlet::Outlet(const Section &section, unsigned int /*dimension*/)
  {
    const auto p = section.declare(
      "Pressure",
      "",
      "A field: the static pressure, where the outflow is subsonic.");
    const auto T =
      section.declare("Temperature",
                      "",
                      "A field: the total temperature of backflow. Without it, "
                      "that of the gas inside.");
    pressure = p.field();
    if (T.given())
      temperature = T.field();
  }
} // namespace pentaflow
