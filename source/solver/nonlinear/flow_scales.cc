#include "flow_scales.h"

#include <pentaflow/physics/padded.h>

#include <algorithm>
#include <limits>

namespace pentaflow::inline solver
{
  FlowScales::FlowScales(const Problem                &problem,
                         const NodeLayout             &nodes,
                         const std::span<const double> Y)
  {
    const Gas      &gas       = problem.gas;
    const Variables variables = problem.variables();
    // The pressure, its negative, the speed, the temperature and the density.
    std::array<double, 5> largest;
    largest.fill(std::numeric_limits<double>::lowest());
    for (Index node = 0; node < nodes.size(); ++node)
      {
        const PaddedVector values = padded(Y, node, variables);
        const std::array   here   = {
              values[0],
              -values[0],
              speed(values),
              values[Padded::temperature],
              gas.density(values[0], values[Padded::temperature])};
        for (std::size_t i = 0; i < here.size(); ++i)
          largest[i] = std::max(largest[i], here[i]);
      }
    nodes.communicator().max(largest);

    pressure           = largest[0];
    largest_speed      = largest[2];
    temperature        = largest[3];
    sound_speed        = gas.sound_speed(pressure, temperature);
    pressure_variation = std::max(largest[0] + largest[1],
                                  largest[4] * largest_speed * largest_speed);
  }

  PaddedVector
  FlowScales::of_unknowns(const double least_mach) const
  {
    const double V = std::max(largest_speed, least_mach * sound_speed);
    return {std::max(pressure_variation, least_mach * pressure),
            V,
            V,
            V,
            temperature};
  }

  PaddedVector
  FlowScales::of_steady_unknowns() const
  {
    constexpr double least_mach = 1e-4;
    PaddedVector     sizes      = of_unknowns(least_mach);
    sizes[0] = std::max(pressure_variation, least_mach * least_mach * pressure);
    return sizes;
  }
} // namespace pentaflow::inline solver
