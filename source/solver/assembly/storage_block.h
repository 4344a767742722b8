#pragma once

#include <pentaflow/physics/padded.h>
#include <pentaflow/physics/state.h>
#include <pentaflow/solver/problem.h>

#include <algorithm>

namespace pentaflow::inline solver
{
  /// The gas at a @p node.
  template <std::size_t dim>
  PENTAFLOW_INLINE State<dim, double>
                   state_at(const Problem                &problem,
                            const std::span<const double> Y,
                            const Index                   node)
  {
    Vector<n_variables(dim)> values;
    std::copy_n(
      &Y[node * problem.variables().size()], values.size(), values.begin());
    return {problem.gas, problem.scheme.formulation, values};
  }

  /// A0 = dU/dY, laid out like a block of the Jacobian.
  template <std::size_t dim>
  PENTAFLOW_INLINE auto
  storage_block(const State<dim, double> &s)
  {
    constexpr std::size_t n = n_variables(dim);
    Vector<n * n>         block;
#pragma GCC unroll 5
    for (std::size_t k = 0; k < n; ++k)
      {
        Vector<n> unit = {};
        unit[k]        = 1;
        std::ranges::copy(s.change_by_primitives(unit).U, &block[k * n]);
      }
    return block;
  }
} // namespace pentaflow::inline solver
