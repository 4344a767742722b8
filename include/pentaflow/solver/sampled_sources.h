#pragma once

#include <pentaflow/slab/slab.h>
#include <pentaflow/solver/problem.h>

#include <vector>

namespace pentaflow::inline solver
{
  /// The section Source at the points of a slab.
  struct SampledSources
  {
    SampledSources() = default;

    /// Collective. Throws an input error where a field is not finite.
    SampledSources(const Sources &sources, const Slab &slab);

    /// Collective. Adds the source terms for the solution @p Y, in place of
    /// those for the last.
    void
    follow(const Problem &problem, const Slab &slab, std::span<const double> Y);

    /// For each point the members of a Forcing, in their order. Empty if there
    /// are no sources.
    std::vector<double> values;
    std::size_t         stride = 0;

    /// For each point a CellKernel::source_slopes, if there are terms.
    std::vector<double> slopes;

  private:
    /// The values of the fields alone, if there are terms too.
    std::vector<double> of_fields;
  };
} // namespace pentaflow::inline solver
