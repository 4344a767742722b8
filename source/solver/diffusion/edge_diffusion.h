#pragma once

#include <pentaflow/physics/padded.h>
#include <pentaflow/solver/interior_terms.h>

#include "nodal_diffusion.h"

namespace pentaflow::inline solver
{
  /// First-order diffusion of U between the vertices of each cell. It conserves
  /// U, and draws a node towards a mean of its neighbours, whose p and T are
  /// positive.
  class EdgeDiffusion
  {
  public:
    /// Serves all slabs with this @p sparsity.
    EdgeDiffusion(const Problem &to_solve, const Sparsity &sparsity);

    /// Starts on a slab, which must last, as must the Assembly's @p
    /// resolved_shares.
    void
    begin(const Slab &next, std::span<const double> resolved_shares);

    /// The same on all edges in space, with a diffusivity of about this @p
    /// speed times their length. It is the homotopy of Newton's method.
    void
    add_artificial_viscosity(double speed, const Assembly &assembly);

    /// Where the pressure at one end of an edge is a small part of that at the
    /// other. It rises to a few times the diffusion of an upwind scheme, which
    /// keeps a node from a vacuum.
    void
    add_barrier(const Assembly &assembly);

  private:
    struct Edge
    {
      /// Its share of the cells around it.
      double volume   = 0;
      double length   = 0;
      double duration = 0;

      /// The inverse of its cells' shortest time step.
      double by_step = 0;
    };

    /// Of each entry of the sparsity.
    const std::vector<Edge> &
    edges();

    /// From the end of an @p edge with the @p high pressure to the @p low one.
    template <typename Number>
    Vector<Padded::size, Number>
    barrier_flux(const Edge                         &edge,
                 const Vector<Padded::size, Number> &high,
                 const Vector<Padded::size, Number> &low) const;

    /// The first of the @p ends has the higher pressure.
    void
    add_barrier(const Edge          &edge,
                std::array<Index, 2> ends,
                const Assembly      &assembly) const;

    const Problem &problem;
    const Slab    *slab = nullptr;

    std::span<const double> shares;

    // Each is filled when a slab first needs it.
    std::vector<Edge> measured;
    NodalDiffusion    viscosity;
  };
} // namespace pentaflow::inline solver
