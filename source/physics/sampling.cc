#include <pentaflow/physics/sampling.h>

namespace pentaflow
{
  Sample
  to_sample(const Gas &gas, const std::span<const double> primitives)
  {
    Sample sample;
    sample.pressure    = primitives.front();
    sample.temperature = primitives.back();
    for (unsigned int i = 0; i + 2 < primitives.size(); ++i)
      sample.velocity[i] = primitives[i + 1];
    sample.density = gas.density(sample.pressure, sample.temperature);
    sample.mach    = std::sqrt(dot(sample.velocity, sample.velocity)) /
                  gas.sound_speed(sample.temperature);
    return sample;
  }

  Vector<5, Dual<double, 5>>
  differentiate(const SampleFunction &function,
                const Gas            &gas,
                const Vector<5>      &Y)
  {
    const Vector<5>            values = function(to_sample(gas, Y));
    Vector<5, Dual<double, 5>> result;
    for (std::size_t k = 0; k < 5; ++k)
      {
        // Central, since a drag may be quadratic in a speed far below the step.
        const double step =
          1e-7 * (k == 0 || k == 4 ? Y[k] : gas.sound_speed(Y[4]));
        Vector<5> above = Y, below = Y;
        above[k] += step;
        below[k] -= step;
        Vector<5> rise = function(to_sample(gas, above));
        add(rise, -1.0, function(to_sample(gas, below)));
        for (std::size_t row = 0; row < 5; ++row)
          {
            result[row].value          = values[row];
            result[row].derivatives[k] = rise[row] / (above[k] - below[k]);
          }
      }
    return result;
  }
} // namespace pentaflow
