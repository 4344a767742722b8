#include "scaling.h"

#include <algorithm>

#include "unknowns.h"

namespace pentaflow
{
  void
  Scaling::scale_jacobian(BlockMatrix        &matrix,
                          const Vector<5>    &sizes,
                          std::vector<double> enthalpies)
  {
    carried = std::move(enthalpies);

    const std::size_t  n         = matrix.block_size;
    const unsigned int dimension = matrix.block_size - 2;
    row_scales.resize(matrix.nodes->size() * n);
    for (unsigned int k = 0; k < n; ++k)
      column_scales[k] = sizes[padded_index(k, dimension)];


    for (Index node = 0; node < matrix.nodes->size(); ++node)
      {
        if (!matrix.nodes->is_owned(node))
          continue;
        const std::size_t first = matrix.sparsity.row_starts[node];
        const std::size_t end   = matrix.sparsity.row_starts[node + 1];
        if (!carried.empty())
          for (double *column = matrix.block(first); column < matrix.block(end);
               column += n)
            column[n - 1] -= carried[node] * column[0];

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
        for (std::size_t position = first; position < end; ++position)
          {
            double *block = matrix.block(position);
            for (std::size_t entry = 0; entry < n * n; ++entry)
              block[entry] *= factors[entry];
          }
      }
  }

  void
  Scaling::scale_residual(const std::span<double> residual,
                          const std::size_t       n) const
  {
    for (std::size_t node = 0; node < carried.size(); ++node)
      residual[node * n + n - 1] -= carried[node] * residual[node * n];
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
