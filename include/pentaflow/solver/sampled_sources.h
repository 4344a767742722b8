#pragma once

#include <pentaflow/slab/slab.h>
#include <pentaflow/solver/problem.h>

#include <vector>

namespace pentaflow::inline solver
{
  /// The section Source at the points of a slab.
  struct SampledSources
  {
    /// Collective. Takes the fields for a @p slab, which has the revision of
    /// any
    /// before it. Their interpolants have their true integrals. Throws an input
    /// error where one is not finite.
    void
    begin(const Problem &problem, const Slab &slab);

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
    /// The values of the fields alone.
    std::vector<double> of_fields;
  };
} // namespace pentaflow::inline solver
