#include "opening.h"

#include "condition_types.h"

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

    /// The mass flux through a shock that raises the pressure to @p p, and rho
    /// c if that is no rise.
    Number
    shock_impedance(const Condition::GasState &s, const double p)
    {
      if (!(p > s.p.value))
        return s.rho * s.c;
      return sqrt(
        s.rho * (0.5 * (s.gas.gamma + 1) * p + 0.5 * (s.gas.gamma - 1) * s.p));
    }

    /// Of the wave that the pressure @p p sends into gas that leaves at the
    /// speed @p u. It is a shock only as far as it slows that gas down.
    Number
    impedance_against(const Condition::GasState &s,
                      const Number              &u,
                      const double               p)
    {
      if (u.value <= 0)
        return s.rho * s.c;
      const Number shock    = shock_impedance(s, p);
      const Number drift    = 0.25 * (s.gas.gamma + 1) * u;
      const Number stopping = s.rho * (drift + sqrt(drift * drift + s.c * s.c));
      return shock.value < stopping.value ? shock : stopping;
    }

    /// The ratio of temperatures for a @p ratio of pressures: in an expansion
    /// without loss, or across a shock.
    Number
    warming(const Gas &gas, const Number &ratio)
    {
      if (ratio.value <= 1)
        return pow(ratio, 1 - 1 / gas.gamma);
      const double limit = (gas.gamma + 1) / (gas.gamma - 1);
      return ratio * (limit + ratio) / (1.0 + limit * ratio);
    }

    /// The total one, if none is given. That of the gas inside would by itself
    /// leave a lasting backflow free to take any temperature.
    Number
    backflow_temperature(const Condition::GasState &inside,
                         const Number              &speed,
                         const Condition::Exhaust  &exhaust)
    {
      const Number own = inside.T + speed * speed * (0.5 / inside.gas.cp());
      return own + exhaust.weight * (exhaust.total_temperature - own);
    }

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
  Opening::inviscid_flux(const GasState &inside, const Site &site) const
  {
    const Point    &normal    = site.normal;
    const Gas      &gas       = inside.gas;
    const double    area      = spatial_norm(normal);
    const Vector<5> direction = {
      0, normal[0] / area, normal[1] / area, normal[2] / area, 0};
    const double boundary_speed = -normal[time_axis] / area;
    const Number u_normal = dot(inside.u, normal) * (1 / area) - boundary_speed;

    // Supersonic gas feels only a pressure that drives a shock upstream.
    const bool is_supersonic = u_normal.value >= inside.c.value;
    if (is_supersonic && !(shock_impedance(inside, pressure(site.point)).value >
                           (inside.rho * u_normal).value))
      return normal_flux(inside, normal);

    const double      p         = positive(pressure, "pressure", site.point);
    const Number      impedance = impedance_against(inside, u_normal, p);
    const Number      wave      = inside.p + impedance * u_normal;
    Vector<5, Number> Y;
    if (wave.value >= p)
      {
        // However low the pressure outside, the gas leaves at the speed of
        // sound at most.
        const Number sonic = (2.0 + (gas.gamma - 1) * u_normal * inside.by_c) *
                             (1 / (gas.gamma + 1));
        const Number choked = inside.p * pow(sonic, 2 * gas.cp() / gas.R);
        const Number exit_p =
          choked.value > p && !is_supersonic ? choked : Number(p);
        Y = {exit_p,
             inside.u[0],
             inside.u[1],
             inside.u[2],
             inside.T * warming(gas, exit_p / inside.p)};
        add(Y, (inside.p - exit_p) / impedance, direction);
      }
    else
      {
        const Number total_T =
          temperature ?
            Number(positive(*temperature, "temperature", site.point)) :
            backflow_temperature(inside, u_normal, site.exhaust);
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
                      "that of the gas that leaves.");
    pressure = p.field();
    if (T.given())
      temperature = T.field();
    own_traits.takes_back_exhaust = !T.given();
  }

  namespace
  {
    const RegisterCondition<Reservoir> reservoir("reservoir");
    const RegisterCondition<Outlet>    outlet("outlet");
  } // namespace
} // namespace pentaflow
