#include "upwind_flux.h"

#include <pentaflow/physics/gas_dynamics.h>
#include <pentaflow/physics/padded.h>

#include <algorithm>
#include <cassert>

namespace pentaflow::inline boundary
{
  namespace
  {
    using Number   = Condition::Number;
    using GasState = Condition::GasState;

    /// The state whose flux Jacobian maps the jump of U onto that of the flux.
    GasState
    roe_mean(const GasState &a, const GasState &b)
    {
      const Gas   &gas   = a.gas;
      const Number ratio = sqrt(b.rho * a.by_rho);
      const Number of_a  = 1.0 / (1.0 + ratio);
      const Number of_b  = 1.0 - of_a;

      Vector<Padded::size, Number> Y;
      Number                       jump_squared = 0.0;
      for (std::size_t i = 0; i < 3; ++i)
        {
          Y[1 + i] = of_a * a.u[i] + of_b * b.u[i];
          jump_squared += (a.u[i] - b.u[i]) * (a.u[i] - b.u[i]);
        }
      const auto [p, T] =
        state_with_enthalpy<Number>(a,
                                    a.rho * ratio,
                                    of_a * a.enthalpy() + of_b * b.enthalpy() +
                                      0.5 * of_a * of_b * jump_squared);
      Y[Variables::pressure] = p;
      Y[Padded::temperature] = T;
      return {gas, Formulation::conservative, Y};
    }

    /// Outward, times the area. @p sense is -1 or 1 for sound, and else 0.
    Number
    wave_speed(const GasState &s, const Point &normal, const double sense)
    {
      return dot(s.u, normal) + normal[time_axis] +
             sense * spatial_norm(normal) * s.c;
    }

    Number
    entering(const Number &speed)
    {
      return speed.value < 0 ? speed : Number(0.0);
    }

    /// The same for a wave that may be a fan, of which only a part enters.
    Number
    entering(const Number &inner, const Number &mean, const Number &outer)
    {
      if (!(inner.value < 0 && outer.value > 0))
        return entering(mean);
      const Number part = inner * (outer - mean) / (outer - inner);
      return part.value < mean.value ? entering(part) : entering(mean);
    }
  } // namespace

  Condition::Flux
  upwind_flux(const GasState   &inside,
              const GasState   &far,
              const Point      &normal,
              const Steadiness &steady)
  {
    assert(spatial_norm(normal) > 0 && inside.conservative && far.conservative);
    const GasState mean = roe_mean(inside, far);

    Condition::Flux difference = far.U;
    add(difference, -1.0, inside.U);
    Vector<Padded::size, Number> q = mean.waves(difference);

    // The two sound waves and the normal velocity that they share.
    const double       area      = spatial_norm(normal);
    const PaddedVector direction = {
      0, normal[0] / area, normal[1] / area, normal[2] / area, 0};
    const Number q_normal = dot(q, direction);
    const auto   speed_of = [&](const double sense) {
      return entering(wave_speed(inside, normal, sense),
                      wave_speed(mean, normal, sense),
                      wave_speed(far, normal, sense));
    };
    const Number outward = speed_of(1) * (q[0] + q_normal) * 0.5;

    // A wall's layer is no sound wave, so only the mean speed meets the
    // impedance rho c. Where the layer begins the total pressure stays uniform,
    // and where it ends the pressure does. This is their impedance, by rho c.
    Number impedance = 1.0;

    if (steady.share > 0)
      {
        const Number mach =
          -entering(wave_speed(mean, normal, 0)) * mean.by_c * (1 / area);
        if (mach.value < 1)
          impedance = 1.0 - steady.share * (1.0 - mach);
      }
    const Number inward =
      speed_of(-1) *
      (q[0] - impedance * q_normal + (1.0 - impedance) * steady.mean_excess) /
      (1.0 + impedance);

    // All else drifts with the gas.
    const Number drift = entering(wave_speed(mean, normal, 0));
    for (Number &amplitude : q)
      amplitude = drift * amplitude;
    q[0] = outward + inward;
    add(q, outward - inward - drift * q_normal, direction);

    Condition::Flux flux = normal_flux(inside, normal);
    add(flux, mean.change_by_waves(q).U);
    return flux;
  }
} // namespace pentaflow::inline boundary
