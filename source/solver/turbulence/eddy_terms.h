#pragma once

#include <pentaflow/solver/interior_terms.h>

namespace pentaflow::inline solver
{
  /// Assembles the turbulence model's equation over a slab's cells, and its
  /// jumps in time. The lateral terms have the rest.
  class EddyTerms
  {
  public:
    /// Serves all slabs of the same revision as @p slab.
    static std::unique_ptr<EddyTerms>
    create(const Problem &problem, const Slab &slab, const Sparsity &sparsity);

    virtual ~EddyTerms() = default;

    /// Adds to the residual and the Jacobian. The @p distances are those of the
    /// nodes from the walls.
    virtual void
    add(const Slab             &slab,
        std::span<const double> Y_before,
        std::span<const double> distances,
        const Assembly         &assembly) = 0;
  };
} // namespace pentaflow::inline solver
