#pragma once

#include <pentaflow/base/small_matrix.h>

namespace pentaflow::inline element
{
  /// One cell's share of the residual and of the Jacobian, or a batch's.
  template <std::size_t n_vertices, std::size_t n, typename Number>
  struct LocalSystem
  {
    /// By columns, as in a BlockMatrix.
    using Block = Vector<n * n, Number>;

    void
    scale(const Number &factor, const bool with_jacobian)
    {
      for (std::size_t a = 0; a < n_vertices; ++a)
        {
          for (Number &entry : residual[a])
            entry *= factor;
          for (std::size_t b = 0; with_jacobian && b < n_vertices; ++b)
            for (Number &entry : jacobian[a][b])
              entry *= factor;
        }
    }

    Matrix<n_vertices, n, Number> residual;

    /// Block [a][b] is the derivative of the residual at vertex a by Y at
    /// vertex b.
    Matrix<n_vertices, n_vertices, Block> jacobian;
  };
} // namespace pentaflow::inline element
