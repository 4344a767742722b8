#include <pentaflow/physics/padded.h>
#include <pentaflow/physics/sampling.h>

namespace pentaflow::inline physics
{
  Sample
  to_sample(const Gas &gas, const PaddedVector &Y)
  {
    return {Y[Variables::pressure],
            velocity_of(Y),
            Y[Padded::temperature],
            gas.density(Y[Variables::pressure], Y[Padded::temperature]),
            speed(Y) / sound_speed(gas, Y)};
  }

  Vector<Padded::size, Dual<double, Padded::size>>
  differentiate(const SampleFunction &function,
                const Gas            &gas,
                const PaddedVector   &Y)
  {
    const PaddedVector values = function(to_sample(gas, Y));
    Vector<Padded::size, Dual<double, Padded::size>> result;
    for (std::size_t k = 0; k < Padded::size; ++k)
      {
        // Central, since a drag may be quadratic in a speed far below the step.
        const double step =
          1e-7 *
          (Padded::variables.is_positive(k) ? Y[k] : sound_speed(gas, Y));
        PaddedVector above = Y, below = Y;
        above[k] += step;
        below[k] -= step;
        PaddedVector rise = function(to_sample(gas, above));
        add(rise, -1.0, function(to_sample(gas, below)));
        for (std::size_t row = 0; row < Padded::size; ++row)
          {
            result[row].value          = values[row];
            result[row].derivatives[k] = rise[row] / (above[k] - below[k]);
          }
      }
    return result;
  }
} // namespace pentaflow::inline physics
