#include <pentaflow/base/error.h>
#include <pentaflow/physics/padded.h>
#include <pentaflow/physics/sampling.h>
#include <pentaflow/solver/sampled_sources.h>

#include <algorithm>

namespace pentaflow::inline solver
{
  namespace
  {
    /// Of all @p terms, as (0, force, heat).
    PaddedVector
    total_supply(const SourceTerms &terms,
                 const Point       &point,
                 const unsigned int dimension,
                 const Sample      &gas)
    {
      PaddedVector sum = {};
      for (const auto &[name, term] : terms)
        {
          const auto [force, heat] = term->supply(point, gas);
          if (!std::isfinite(dot(force, force) + heat))
            throw input_error("The source term '",
                              name,
                              "' is not finite at ",
                              to_string(point, dimension),
                              " at time ",
                              point[time_axis],
                              ". Mend its class or its parameters.");
          add(sum, PaddedVector{0, force[0], force[1], force[2], heat});
        }
      return sum;
    }
  } // namespace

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
    if (sources.terms.empty() && std::ranges::all_of(fields, &Field::is_zero))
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
    if (!sources.terms.empty())
      of_fields = values;
  }

  void
  SampledSources::follow(const Problem                &problem,
                         const Slab                   &slab,
                         const std::span<const double> Y)
  {
    if (problem.sources.terms.empty())
      return;
    const unsigned int dimension = slab.dimension, n = n_variables(dimension);
    values = of_fields;
    slopes.clear();
    slab.nodes->communicator().collectively([&] {
      for (Index p = 0; p < slab.points.size(); ++p)
        {
          const auto supply = [&](const Sample &gas) {
            return total_supply(
              problem.sources.terms, slab.points[p], dimension, gas);
          };
          const PaddedVector state =
            padded(Y, slab.node_of_point[p], problem.variables());
          const auto given = differentiate(supply, problem.gas, state);
          values[p * stride + Variables(dimension).energy()] +=
            given[Padded::energy].value;
          for (unsigned int i = 0; i < dimension; ++i)
            values[p * stride + n + dimension + i] += given[1 + i].value;


          for (unsigned int k = 0; k < n; ++k)
            for (unsigned int row = 0; row < n; ++row)
              slopes.push_back(given[padded_index(row, dimension)]
                                 .derivatives[padded_index(k, dimension)]);
        }
    });
  }
} // namespace pentaflow::inline solver
