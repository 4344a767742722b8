#pragma once

#include <pentaflow/element/cell_geometry.h>
#include <pentaflow/physics/padded.h>
#include <pentaflow/solver/interior_terms.h>

namespace pentaflow::inline solver
{
  /// Adds artificial diffusion that acts on the nodes' own conserved variables
  /// to one pass of the assembly.
  class NodalDiffusion
  {
  public:
    /// The rows must sum to zero, which keeps a uniform state; the columns too,
    /// which conserves U.
    using Weights = Matrix<most_vertices, most_vertices>;

    /// @p with_enthalpy puts rho H in the place of the energy, which keeps a
    /// uniform total enthalpy.
    NodalDiffusion(const Problem  &to_solve,
                   const Slab     &on,
                   const Assembly &pass,
                   bool            with_enthalpy);

    /// Adds the sum of `weights[a][b]` U_b to the rows of each node a.
    void
    add(std::span<const Index> nodes, const Weights &weights);

    void
    add_edge(Index a, Index b, double weight);

    /// That sum, for node number @p a among the @p nodes.
    PaddedVector
    sum(std::span<const Index> nodes, const Weights &weights, std::size_t a);

  private:
    /// Both are laid out for the run's dimension; the slopes like a block.
    struct Diffused
    {
      PaddedVector U;
      PaddedBlock  slopes;
    };

    const Diffused &
    at(Index node);

    const Problem  &problem;
    const Slab     &slab;
    const Assembly &assembly;
    bool            adds_pressure;
    unsigned int    n;

    /// Only the nodes that were asked for.
    std::vector<Diffused> known;
    std::vector<Index>    place_of_node;
  };
} // namespace pentaflow::inline solver
