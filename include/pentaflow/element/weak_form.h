#pragma once

#include <pentaflow/element/scheme.h>
#include <pentaflow/physics/fluxes.h>

namespace pentaflow
{
  /// The weak form inside a cell is the integral of W . value + W_,m . flux_m.
  template <std::size_t n, std::size_t axes, typename Number>
  struct Integrand
  {
    Vector<n, Number>       value;
    Matrix<axes, n, Number> flux;
  };

  /// What the Jacobian takes as given at a quadrature point.
  template <std::size_t dim, typename Number>
  struct Stabilizers
  {
    /// In wave variables.
    Matrix<dim + 2, dim + 2, Number> tau;

    /// nu H_ij
    Matrix<dim, dim, Number> capturing;
  };

  /**
   * The terms of the weak form at one point inside a cell, for either
   * formulation, in `dim` dimensions of space and `axes` of the cell.
   *
   * With a Dual for @p Number, integrand() brings its derivative by Y along.
   * The gradient of Y is of the plain type @p Given; slope() differentiates by
   * it.
   */
  template <std::size_t dim, std::size_t axes, typename Number, typename Given>
  class WeakForm
  {
  public:
    static constexpr std::size_t n = dim + 2;
    using Terms                    = Integrand<n, axes, Number>;

    /// Row m of @p grad_Y is Y_,m. @p forcing may be null.
    PENTAFLOW_INLINE
    WeakForm(const Gas                    &gas,
             const Scheme                 &choices,
             const Vector<n, Number>      &Y,
             const Matrix<axes, n, Given> &grad_Y,
             const Forcing<dim, Given>    *forcing)
      : scheme(choices)
      , gradient(grad_Y)
      , s(gas, scheme.formulation, Y)
      , mu(gas.viscosity(s.T))
      , viscous(diffusion(gas, mu, gradient))
    {
      // Res = A_m Y_,m - S. Inside a cell it has no second derivatives.
      S = forcing != nullptr ? source(s, *forcing) : Vector<n, Number>{};
      for (std::size_t k = 0; k < n; ++k)
        residual[k] = -S[k];
#pragma GCC unroll 4
      for (std::size_t m = 0; m < axes; ++m)
        {
          const auto change = s.change_by_primitives(gradient[m]);
          add(residual, advect(s, viscous, change, m));
          if (m < dim)
            grad_U[m] = change.U;
        }
    }

    PENTAFLOW_INLINE Terms
    integrand(const Stabilizers<dim, Given> &stabilizers) const
    {
      Terms terms = supg(fine_scale(stabilizers, residual));
      if (s.conservative)
        {
          // - W . S - W_,m . F_m
          for (std::size_t k = 0; k < n; ++k)
            terms.value[k] = -S[k];
#pragma GCC unroll 4
          for (std::size_t m = 0; m < axes; ++m)
            add(terms.flux[m], -1.0, inviscid_flux(s, m));
        }
      else
        {
          // W . (A0 Y_,t + (A_i^adv + A_i^sp) Y_,i - S) - W_,i . A_i^p Y
          terms.value = residual;
          for (std::size_t i = 0; i < dim; ++i)
            {
              terms.value[1 + i] -= gradient[i][0];
              terms.flux[i][1 + i] -= s.p;
            }
        }
      if (s.gas.is_viscous())
        add_diffusion(terms, viscous);
      if (scheme.shock_capturing)
        for (std::size_t j = 0; j < dim; ++j)
          add_capturing(terms, stabilizers, j, grad_U[j]);
      return terms;
    }

    /**
     * Calls `store(p, terms)` with the derivative of integrand() by component
     * @p k of each Y_,p: column k of the paper's matrices. The conservative
     * form has no gradient in its `value`; ignore that there.
     */
    template <typename Store>
    PENTAFLOW_INLINE void
    slopes(const Stabilizers<dim, Given> &stabilizers,
           const std::size_t              k,
           const Store                   &store) const
    {
      Vector<n, Number> unit;
      for (std::size_t i = 0; i < n; ++i)
        unit[i] = Number(i == k ? 1.0 : 0.0);
      const auto  change  = s.change_by_primitives(unit);
      const Terms in_time = supg(fine_scale(stabilizers, change.U));
#pragma GCC unroll 4
      for (std::size_t p = 0; p < dim; ++p)
        store(p, slope(stabilizers, in_time, change, p, k));
      if (axes > dim)
        store(dim, {change.U, in_time.flux});
    }

    const Scheme                 &scheme;
    const Matrix<axes, n, Given> &gradient;
    State<dim, Number>            s;
    Number                        mu;
    Diffusion<dim, Number>        viscous;
    Vector<n, Number>             S;
    Vector<n, Number>             residual;
    Matrix<dim, n, Number>        grad_U;

  private:
    /// tau Res
    PENTAFLOW_INLINE Change<dim, Number>
                     fine_scale(const Stabilizers<dim, Given> &stabilizers,
                                const Vector<n, Number>       &res) const
    {
      return s.change_by_waves(times(stabilizers.tau, s.waves(res)));
    }

    /// (A_m^T W_,m) . tau Res
    PENTAFLOW_INLINE Terms
    supg(const Change<dim, Number> &fine) const
    {
      Terms terms;
#pragma GCC unroll 4
      for (std::size_t m = 0; m < axes; ++m)
        terms.flux[m] = advect(s, viscous, fine, m);
      return terms;
    }

    /// W_,i . K_ij Y_,j
    PENTAFLOW_INLINE void
    add_diffusion(Terms &terms, const Diffusion<dim, Number> &laws) const
    {
#pragma GCC unroll 3
      for (std::size_t i = 0; i < dim; ++i)
        add(terms.flux[i], diffusive_flux(s, laws, i));
    }

    /// W_,i . nu H_ij U_,j, for one j
    PENTAFLOW_INLINE static void
    add_capturing(Terms                         &terms,
                  const Stabilizers<dim, Given> &stabilizers,
                  const std::size_t              j,
                  const Vector<n, Number>       &U_j)
    {
      for (std::size_t i = 0; i < dim; ++i)
        add(terms.flux[i], stabilizers.capturing[i][j], U_j);
    }

    /// For an axis @p p of space.
    PENTAFLOW_INLINE Terms
    slope(const Stabilizers<dim, Given> &stabilizers,
          const Terms                   &in_time,
          const Change<dim, Number>     &change,
          const std::size_t              p,
          const std::size_t              k) const
    {
      Vector<n, Number>      d_residual = advect(s, viscous, change, p);
      const bool             diffuses   = s.gas.is_viscous() && k > 0;
      Matrix<dim, n, Number> unit       = {};
      for (std::size_t i = 0; i < n; ++i)
        unit[p][i] = Number(i == k ? 1.0 : 0.0);
      const Diffusion<dim, Number> d_viscous = diffusion(s.gas, mu, unit);

      // A_i^sp holds the stress, so it depends on the gradient itself.
      const bool stress_power = diffuses && !s.conservative && k <= dim;
      if (stress_power)
        for (std::size_t i = 0; i < dim; ++i)
          for (std::size_t j = 0; j < dim; ++j)
            d_residual[s.energy] -= d_viscous.stress[i][j] * gradient[i][1 + j];

      // But for pressure and stress, A_p is u_p A0.
      Terms terms;
      if (k == 0 || k == 1 + p || stress_power)
        terms = supg(fine_scale(stabilizers, d_residual));
      else
        for (std::size_t m = 0; m < axes; ++m)
          for (std::size_t row = 0; row < n; ++row)
            terms.flux[m][row] = s.u[p] * in_time.flux[m][row];
      terms.value = d_residual;
      terms.value[1 + p] -= change.p;

      if (stress_power)
        {
          const auto fine = fine_scale(stabilizers, residual);
          for (std::size_t i = 0; i < dim; ++i)
            terms.flux[i][s.energy] -= dot(d_viscous.stress[i], fine.u);
        }
      if (diffuses)
        add_diffusion(terms, d_viscous);
      if (scheme.shock_capturing)
        add_capturing(terms, stabilizers, p, change.U);
      return terms;
    }
  };
} // namespace pentaflow
