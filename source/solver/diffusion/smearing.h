#pragma once

#include <pentaflow/solver/interior_terms.h>

namespace pentaflow::inline solver
{
  /**
   * First-order diffusion everywhere, for the start of a continuation.
   *
   * A Newton step moves a shock by about its own width. So one that has far to
   * go is smeared over many cells, and sharpened once it is there. It also
   * calms a transient that has turned turbulent.
   */
  class Smearing
  {
  public:
    Smearing(const Problem &to_solve, const Slab &on);

    /// The diffusivity along each edge is about this @p speed times its length.
    void
    add(double speed, const Assembly &assembly);

  private:
    void
    weigh_edges(const Sparsity &sparsity);

    const Problem &problem;
    const Slab    &slab;

    /// For each entry of the Jacobian's sparsity, once it has been asked for.
    const Sparsity     *pattern = nullptr;
    std::vector<double> weights;
  };
} // namespace pentaflow::inline solver
