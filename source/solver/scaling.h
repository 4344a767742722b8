#pragma once

#include <pentaflow/base/small_matrix.h>
#include <pentaflow/linear/block_matrix.h>

namespace pentaflow
{
  /// Brings the rows and columns of a Jacobian to order one, so that a small
  /// residual means a small error in any units.
  class Scaling
  {
  public:
    /// @p sizes are those of (p, u, v, w, T). If there are @p enthalpies, each
    /// node's is taken out of its energy row, times its mass row. In a slow
    /// flow the two are else so alike that the heat is lost in their
    /// difference.
    void
    scale_jacobian(BlockMatrix        &matrix,
                   const Vector<5>    &sizes,
                   std::vector<double> enthalpies);

    /// Turns a residual into the scaled right-hand side. Ghosts get zero.
    void
    scale_residual(std::span<double> residual, std::size_t n) const;

    /// Turns the scaled solution, with @p n unknowns a node, into an update.
    void
    unscale(std::span<double> solution, std::size_t n) const;

  private:
    std::vector<double> carried;
    std::vector<double> row_scales;
    Vector<5>           column_scales = {};
  };
} // namespace pentaflow
