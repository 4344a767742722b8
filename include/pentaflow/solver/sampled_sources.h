#pragma once

#include <pentaflow/slab/slab.h>
#include <pentaflow/solver/problem.h>

#include <vector>

namespace pentaflow
{
  /// The fields of the section Source at the points of a slab.
  struct SampledSources
  {
    SampledSources() = default;

    /// Collective. Throws an input error where a field is not finite.
    SampledSources(const Sources &sources, const Slab &slab);

    /// For each point the members of a Forcing, in their order. Empty if all
    /// fields are zero.
    std::vector<double> values;
    std::size_t         stride = 0;
  };
} // namespace pentaflow
