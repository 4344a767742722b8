#pragma once

#include <pentaflow/physics/state.h>
#include <pentaflow/solver/interior_terms.h>

#include <vector>

namespace pentaflow::inline solver
{
  /// What artificial diffusion acts on: U, or @p with_enthalpy the same with
  /// rho H in the place of the energy, which keeps a uniform total enthalpy.
  template <std::size_t dim, typename Number>
  Vector<n_variables(dim), Number>
  diffused(const State<dim, Number> &s, const bool with_enthalpy)
  {
    auto U = s.U;
    if (with_enthalpy)
      U[s.energy] += s.p;
    return U;
  }

  /// Artificial diffusion between the nodes' own conserved variables: it adds
  /// the sum of w_ab U_b to the rows of each node a.
  class NodalDiffusion
  {
  public:
    /// Starts with no weights. See diffused().
    NodalDiffusion(const Problem  &to_solve,
                   const Sparsity &pattern,
                   bool            with_enthalpy);

    /// Adds the term, times a @p factor.
    void
    add(const Slab &slab, const Assembly &assembly, double factor = 1) const;

    /// Of each entry of the sparsity, or none. The rows must sum to zero, which
    /// keeps a uniform state; the columns too, which conserves U.
    std::vector<double> weights;

    const Sparsity &sparsity;
    const bool      adds_pressure;

  private:
    template <std::size_t dim>
    void
    add_in(const NodeLayout &nodes,
           const Assembly   &assembly,
           double            factor) const;

    const Problem &problem;
  };
} // namespace pentaflow::inline solver
