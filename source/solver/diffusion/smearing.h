#pragma once

#include <pentaflow/solver/interior_terms.h>

#include "nodal_diffusion.h"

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
    Smearing(const Problem &problem, const Slab &on, const Sparsity &sparsity);

    /// The diffusivity along each edge is about this @p speed times its length.
    void
    add(double speed, const Assembly &assembly);

  private:
    void
    weigh_edges();

    const Slab &slab;

    /// Has weights once it has been asked for.
    NodalDiffusion diffusion;
  };
} // namespace pentaflow::inline solver
