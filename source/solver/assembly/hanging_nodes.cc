#include "hanging_nodes.h"

#include <pentaflow/geometry/points.h>

#include <boost/container/static_vector.hpp>

#include <algorithm>
#include <utility>

namespace pentaflow::inline solver
{
  void
  distribute(const Slab             &slab,
             const std::span<double> values,
             const unsigned int      stride)
  {
    for (const auto &[node, below, above, fraction] : slab.hanging_nodes)
      for (std::size_t k = 0, size = stride; k < size; ++k)
        values[node * size + k] =
          between(values[below * size + k], values[above * size + k], fraction);
  }

  void
  condense(const Slab             &slab,
           const std::span<double> rows,
           const unsigned int      stride)
  {
    for (const auto &[node, below, above, fraction] : slab.hanging_nodes)
      for (std::size_t k = 0, size = stride; k < size; ++k)
        {
          const double row = std::exchange(rows[node * size + k], 0);
          rows[below * size + k] += (1 - fraction) * row;
          rows[above * size + k] += fraction * row;
        }
  }

  MatrixCondenser::MatrixCondenser(const Slab &slab, const Sparsity &sparsity)
  {
    if (slab.hanging_nodes.empty())
      return;

    using RowOfP = boost::container::static_vector<std::pair<Index, double>, 2>;
    std::vector<RowOfP> P(slab.nodes->size());
    for (Index node = 0; node < P.size(); ++node)
      P[node] = {{node, 1.0}};
    for (const auto &[node, below, above, fraction] : slab.hanging_nodes)
      {
        P[node] = {{below, 1 - fraction}, {above, fraction}};
        diagonals.push_back(sparsity.position(node, node));
      }

    const auto &[starts, columns] = sparsity;
    for (Index row = 0; row < P.size(); ++row)
      for (std::size_t p = starts[row];
           p < starts[row + 1] && slab.nodes->is_owned(row);
           ++p)
        if (P[row].size() + P[columns[p]].size() > 2)
          for (const auto &[to_row, row_weight] : P[row])
            for (const auto &[to_column, column_weight] : P[columns[p]])
              {
                moves.push_back({p,
                                 sparsity.position(to_row, to_column),
                                 row_weight * column_weight});
                assert(columns[moves.back().to] == to_column);
              }
  }

  void
  MatrixCondenser::condense(BlockMatrix &matrix) const
  {
    const std::size_t n = matrix.block_size;
    for (std::size_t m = 0; m < moves.size(); ++m)
      {
        double *const from   = matrix.block(moves[m].from);
        double *const to     = matrix.block(moves[m].to);
        const double  weight = moves[m].weight;
        for (std::size_t entry = 0; entry < n * n; ++entry)
          to[entry] += weight * from[entry];
        if (m + 1 == moves.size() || moves[m + 1].from != moves[m].from)
          std::fill_n(from, n * n, 0.0);
      }
    for (const std::size_t diagonal : diagonals)
      for (std::size_t k = 0; k < n; ++k)
        matrix.block(diagonal)[k * n + k] = 1;
  }
} // namespace pentaflow::inline solver
