#include "flow_scales.h"

#include <algorithm>
#include <limits>

#include "unknowns.h"

namespace pentaflow
{
  FlowScales::FlowScales(const Gas                    &gas,
                         const NodeLayout             &nodes,
                         const std::span<const double> Y,
                         const unsigned int            dimension)
  {
    Vector<5> largest;
    largest.fill(std::numeric_limits<double>::lowest());
    for (Index node = 0; node < nodes.size(); ++node)
      {
        const Vector<5> values = padded(Y, node, dimension);
        const Vector<5> here   = {values[0],
                                  -values[0],
                                  speed(values),
                                  values[4],
                                  gas.density(values[0], values[4])};
        for (std::size_t i = 0; i < here.size(); ++i)
          largest[i] = std::max(largest[i], here[i]);
      }
    nodes.communicator().max(largest);

    pressure           = largest[0];
    largest_speed      = largest[2];
    temperature        = largest[3];
    sound_speed        = gas.sound_speed(temperature);
    pressure_variation = std::max(largest[0] + largest[1],
                                  largest[4] * largest_speed * largest_speed);
  }

  std::array<double, 5>
  FlowScales::of_unknowns(const double least_mach) const
  {
    const double V = std::max(largest_speed, least_mach * sound_speed);
    return {std::max(pressure_variation, least_mach * pressure),
            V,
            V,
            V,
            temperature};
  }

  std::array<double, 5>
  FlowScales::of_steady_unknowns() const
  {
    constexpr double      least_mach = 1e-4;
    std::array<double, 5> sizes      = of_unknowns(least_mach);
    sizes[0] = std::max(pressure_variation, least_mach * least_mach * pressure);
    return sizes;
  }
} // namespace pentaflow
