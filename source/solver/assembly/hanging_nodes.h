#pragma once

#include <pentaflow/linear/block_matrix.h>
#include <pentaflow/slab/slab.h>

#include <span>
#include <vector>

// The values of a slab's hanging nodes are P times those of the others. So its
// equations are P^T R = 0, with the Jacobian P^T A P. A hanging node keeps its
// place in all vectors, and its rows say: no change.
namespace pentaflow::inline solver
{
  /// P: interpolates the @p values of the hanging nodes, of which each node has
  /// @p stride.
  void
  distribute(const Slab &slab, std::span<double> values, unsigned int stride);

  /// P^T: hands the @p rows of the hanging nodes to those on which they hang.
  void
  condense(const Slab &slab, std::span<double> rows, unsigned int stride);

  /// Turns A into P^T A P, for the slabs of one revision.
  class MatrixCondenser
  {
  public:
    /// The @p sparsity is that of make_sparsity().
    MatrixCondenser(const Slab &slab, const Sparsity &sparsity);

    void
    condense(BlockMatrix &matrix) const;

  private:
    /// Part of one block goes to another. Those of one block are in a row.
    struct Move
    {
      std::size_t from;
      std::size_t to;
      double      weight;
    };

    std::vector<Move>        moves;
    std::vector<std::size_t> diagonals;
  };
} // namespace pentaflow::inline solver
