#include "scaling.h"

#include <pentaflow/physics/padded.h>

#include <algorithm>

namespace pentaflow::inline solver
{
  void
  Scaling::scale_jacobian(BlockMatrix        &matrix,
                          const Variables    &unknowns,
                          const PaddedVector &sizes,
                          std::vector<double> enthalpies)
  {
    carried = std::move(enthalpies);

    variables           = unknowns;
    const std::size_t n = variables.size(), energy = variables.energy();
    assert(matrix.block_size == n);
    row_scales.resize(matrix.nodes->size() * n);
    for (unsigned int k = 0; k < n; ++k)
      column_scales[k] = sizes[padded_index(k, variables.dimension)];


    for (Index node = 0; node < matrix.nodes->size(); ++node)
      {
        if (!matrix.nodes->is_owned(node))
          continue;
        const std::size_t first = matrix.sparsity.row_starts[node];
        const std::size_t end   = matrix.sparsity.row_starts[node + 1];
        if (!carried.empty())
          for (double *column = matrix.block(first); column < matrix.block(end);
               column += n)
            column[energy] -= carried[node] * column[0];

        const double *diagonal =
          matrix.block(matrix.sparsity.position(node, node));
        PaddedBlock factors;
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
  Scaling::scale_residual(const std::span<double> residual) const
  {
    const std::size_t n = variables.size();
    for (std::size_t node = 0; node < carried.size(); ++node)
      residual[node * n + variables.energy()] -=
        carried[node] * residual[node * n];
    for (std::size_t i = 0; i < residual.size(); ++i)
      residual[i] *= -row_scales[i];
  }

  void
  Scaling::unscale(const std::span<double> solution) const
  {
    const std::size_t n = variables.size();
    for (std::size_t first = 0; first < solution.size(); first += n)
      for (std::size_t k = 0; k < n; ++k)
        solution[first + k] *= column_scales[k];
  }
} // namespace pentaflow::inline solver
