#pragma once

#include <pentaflow/base/dual.h>
#include <pentaflow/physics/padded.h>
#include <pentaflow/solver/interior_terms.h>

namespace pentaflow::inline solver
{
  /// Adds terms that are taken at nodes to the rows of one node. Their
  /// derivatives are by the gas's unknowns at that node, or at another.
  class NodeRows
  {
  public:
    using Number = Dual<double, Padded::size>;

    NodeRows(const Variables &unknowns,
             const Assembly  &assembly,
             const Index      node,
             const Index      column)
      : variables(unknowns)
      , residual(&assembly.residual[std::size_t{node} * variables.size()])
      , block(assembly.jacobian == nullptr ?
                nullptr :
                assembly.jacobian->block(
                  assembly.jacobian->sparsity.position(node, column)))
    {
    }

    void
    add(const unsigned int row, const double factor, const Number &term) const
    {
      residual[row] += factor * term.value;
      add_derivatives(row, factor, term);
    }

    void
    add_derivatives(const unsigned int row,
                    const double       factor,
                    const Number      &term) const
    {
      for (unsigned int k = 0; block != nullptr && k < variables.n_of_gas();
           ++k)
        block[k * variables.size() + row] +=
          factor * term.derivatives[padded_index(k, variables.dimension)];
    }

    const Variables variables;
    double *const   residual;

    /// Null without a Jacobian.
    double *const block;
  };
} // namespace pentaflow::inline solver
