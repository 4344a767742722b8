#include <pentaflow/base/error.h>
#include <pentaflow/solver/sampled_sources.h>

#include <algorithm>

namespace pentaflow
{
  SampledSources::SampledSources(const Sources &sources, const Slab &slab)
  {
    std::vector<const Field *> fields;
    std::vector<const char *>  names;
    const auto                 append =
      [&](const char *name, const Field *first, const unsigned int count) {
        for (unsigned int i = 0; i < count; ++i)
          {
            fields.push_back(first + i);
            names.push_back(name);
          }
      };
    append("Mass", &sources.mass, 1);
    append("Momentum", sources.momentum.data(), slab.dimension);
    append("Energy", &sources.energy, 1);
    append("Gravity", sources.gravity.data(), slab.dimension);
    append("Force", sources.force.data(), slab.dimension);
    if (std::ranges::all_of(fields, &Field::is_zero))
      return;

    stride = fields.size();
    values.reserve(slab.points.size() * stride);
    slab.nodes->communicator().collectively([&] {
      for (const Point &point : slab.points)
        for (std::size_t k = 0; k < stride; ++k)
          if (!std::isfinite(values.emplace_back((*fields[k])(point))))
            throw input_error("Source/",
                              names[k],
                              " is not finite at ",
                              to_string(point, slab.dimension),
                              " at time ",
                              point[time_axis],
                              ". Mend its formula.");
    });
  }
} // namespace pentaflow
