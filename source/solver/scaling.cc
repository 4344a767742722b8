#include "scaling.h"

#include <algorithm>

#include "unknowns.h"

namespace pentaflow
{
  void
  Scaling::scale_jacobian(BlockMatrix &matrix, const FlowScales &scales)
  {
    const std::size_t  n         = matrix.block_size;
    const unsigned int dimension = matrix.block_size - 2;
    row_scales.resize(matrix.nodes->size() * n);
    const Vector<5> sizes = scales.of_unknowns(1e-6);
    for (unsigned int k = 0; k < n; ++k)
      column_scales[k] = sizes[padded_index(k, dimension)];


    for (Index node = 0; node < matrix.nodes->size(); ++node)
      {
        if (!matrix.nodes->is_owned(node))
          continue;
        const double *diagonal =
          matrix.block(matrix.sparsity.position(node, node));
        Vector<25> factors;
        for (std::size_t row = 0; row < n; ++row)
          {
            double largest = 0;
            for (std::size_t k = 0; k < n; ++k)
              largest = std::max(
                largest, std::abs(diagonal[k * n + row]) * column_scales[k]);
            row_scales[node * n + row] = 1 / largest;
            for (std::size_t k = 0; k < n; ++k)
              factors[k * n + row] = column_scales[k] / largest;
          }
        for (std::size_t position = matrix.sparsity.row_starts[node];
             position < matrix.sparsity.row_starts[node + 1];
             ++position)
          {
            double *block = matrix.block(position);
            for (std::size_t entry = 0; entry < n * n; ++entry)
              block[entry] *= factors[entry];
          }
      }
  }

  void
  Scaling::scale_residual(const std::span<double> residual) const
  {
    for (std::size_t i = 0; i < residual.size(); ++i)
      residual[i] *= -row_scales[i];
  }

  void
  Scaling::unscale(const std::span<double> solution, const std::size_t n) const
  {
    for (std::size_t first = 0; first < solution.size(); first += n)
      for (std::size_t k = 0; k < n; ++k)
        solution[first + k] *= column_scales[k];
  }
} // namespace pentaflow
