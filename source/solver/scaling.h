#pragma once

#include <pentaflow/base/small_matrix.h>
#include <pentaflow/linear/block_matrix.h>

#include "flow_scales.h"

namespace pentaflow
{
  /// Brings the rows and columns of a Jacobian to order one, so that a small
  /// residual means a small error in any units.
  class Scaling
  {
  public:
    void
    scale_jacobian(BlockMatrix &matrix, const FlowScales &scales);

    /// Turns a residual into the scaled right-hand side.
    void
    scale_residual(std::span<double> residual) const;

    /// Turns the scaled solution, with @p n unknowns a node, into an update.
    void
    unscale(std::span<double> solution, std::size_t n) const;

  private:
    std::vector<double> row_scales;
    Vector<5>           column_scales = {};
  };
} // namespace pentaflow
