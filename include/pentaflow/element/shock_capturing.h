#pragma once

#include <pentaflow/base/simd.h>
#include <pentaflow/physics/state.h>

namespace pentaflow
{
  /// H, the inverse of the spatial block of the metric: a cell's squared extent
  /// in each direction.
  template <std::size_t dim, std::size_t axes, typename Number>
  Matrix<dim, dim, Number>
  cell_extent(const Matrix<axes, axes, Number> &G)
  {
    Matrix<dim, dim, Number> Gs;
    for (std::size_t i = 0; i < dim; ++i)
      for (std::size_t j = 0; j < dim; ++j)
        Gs[i][j] = G[i][j];
    Matrix<dim, dim, Number> H;
    for (std::size_t i = 0; i < dim; ++i)
      for (std::size_t j = 0; j < dim; ++j)
        H[i][j] = cofactor(Gs, i, j);
    const Number inverse = 1.0 / dot(Gs[0], H[0]);
    for (auto &row : H)
      for (Number &entry : row)
        entry *= inverse;
    return H;
  }

  /**
   * The rate nu of the term W_,i . nu H_ij U_,j. It vanishes with the residual,
   * and the gradient caps it at the diffusion of a first-order upwind scheme.
   */
  template <std::size_t dim, typename Number>
  Number
  capturing_rate(const State<dim, Number>       &s,
                 const Number                   &mu,
                 Vector<dim + 2, Number>         residual,
                 Matrix<dim, dim + 2, Number>    grad_U,
                 const Matrix<dim, dim, Number> &H)
  {
    for (std::size_t k = 0; k < dim + 2; ++k)
      {
        const Number scale =
          k == 0 ? s.by_rho : (k == s.energy ? 1.0 / s.p : s.by_rho * s.by_c);
        residual[k] *= scale;
        for (std::size_t i = 0; i < dim; ++i)
          grad_U[i][k] *= scale;
      }

    // Changes of less than a thousandth across a cell are no shock.
    Number change_squared   = 1e-6;
    Number gradient_squared = 0.0;
    for (std::size_t i = 0; i < dim; ++i)
      {
        gradient_squared += dot(grad_U[i], grad_U[i]);
        change_squared += dot(grad_U[i], combine(H[i], grad_U));
      }
    const Number speed = sqrt(2.0 * s.kinetic) + s.c;
    const Number r2    = dot(residual, residual);
    const Number g2    = speed * speed * gradient_squared;
    const Number tiny  = 1e-300;
    const Number rate =
      0.5 * sqrt(r2 * g2 / max((r2 + g2) * change_squared, tiny));

    // A smooth flow has a residual far below its gradient, and needs none of
    // it.
    constexpr double smooth    = 0.07;
    const Number     roughness = r2 / max(r2 + smooth * smooth * g2, tiny);

    // Res lacks the viscous terms, so it does not vanish in a resolved layer.
    // There the gas's own viscosity is enough.
    const Number viscous_rate =
      mu * s.by_rho * gradient_squared / change_squared;
    return max(roughness * rate - viscous_rate, Number(0.0));
  }
} // namespace pentaflow
