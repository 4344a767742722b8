#pragma once

#include <pentaflow/base/dual.h>
#include <pentaflow/base/simd.h>
#include <pentaflow/geometry/coordinates.h>
#include <pentaflow/physics/fluxes.h>

#include <algorithm>

namespace pentaflow::inline element
{
  /// A cell's squared extent in each direction of space.
  template <std::size_t dim, typename Number>
  struct CellExtent
  {
    /// From the cell's metric @p G. The mark @p at_wall is positive if the cell
    /// touches a wall that holds the gas.
    template <std::size_t axes>
    CellExtent(const Matrix<axes, axes, Number> &G, const Number &at_wall)
    {
      Matrix<dim, dim, Number> Gs;
      for (std::size_t i = 0; i < dim; ++i)
        std::copy_n(G[i].begin(), dim, Gs[i].begin());
      H = inverse(Gs);

      // The heat flux behind a steady bow shock needs the diffusion along it
      // that long cells give. At a wall, diffusion across them acts as
      // friction.

      const Number aspect = axes > dim ?
                              if_positive(at_wall, Number(0.5), Number(10.0)) :
                              Number(2.0);
      for (std::size_t i = 0; i < dim; ++i)
        {
          for (Number &entry : Gs[i])
            entry /= aspect * aspect;
          Gs[i][i] += 1.0 / trace<dim>(H);
        }
      rounded = inverse(Gs);
    }

    /// The inverse of the metric's spatial block.
    Matrix<dim, dim, Number> H;

    /// The same with moderate stretching and skew taken out. Diffusion by H
    /// itself would push gas along the diagonals of a mesh.
    Matrix<dim, dim, Number> rounded;
  };

  /**
   * Finds the rate nu of the term W_,i . nu D_ij U_,j at one point, where D is
   * the rounded CellExtent. The rate is a smooth function of the solution, so
   * that Newton's method can follow it.
   */
  template <std::size_t dim, std::size_t axes, typename Number, typename Given>
  class ShockSensor
  {
  public:
    static constexpr std::size_t n = n_variables(dim);

    /// The relative jump of the pressure over a cell at which the rate sets in.
    /// A steady shock is sharp, while the flow round a nose is steep but
    /// smooth; a moving shock may be weak.
    static constexpr double threshold = axes > dim ? 0.02 : 0.1;

    /// Below this jump the rate is exactly zero.
    static constexpr double least_jump = threshold / 3;

    /// Row m of @p grad_Y is Y_,m. @p by_radius is null in the plane.
    ShockSensor(const Gas                     &gas,
                const Vector<n, Number>       &Y,
                const Matrix<axes, n, Number> &grad_Y,
                const Forcing<dim, Given>     &forcing,
                const CellExtent<dim, Given>  &cell,
                const Given                   *by_radius)
      : s(gas, Formulation::conservative, Y)
      , gradient(grad_Y)
      , extent(cell)
      , S(source(s, forcing))
    {
      for (std::size_t i = 0; i < dim; ++i)
        {
          push[i] = gradient[i][0] - S[1 + i];
          divergence += gradient[i][1 + i];
        }
      if constexpr (dim == 2)
        if (by_radius != nullptr)
          add(S, -1.0, hoop_advection(s, s.u[radial_axis] * *by_radius));
      rise_squared = dot(push, times(extent.H, push));
      jump_squared = rise_squared / (s.p * s.p);
      coarseness   = jump_squared * jump_squared;
    }

    Number
    rate() const
    {
      const Number excess = (jump_squared - least_jump * least_jump) *
                            (1 / (threshold * threshold));

      const Number gate = excess * excess / (excess * excess + 1.0);

      // Across the shock, D diffuses as H would.
      const Number across =
        rise_squared / dot(push, times(extent.rounded, push));
      return if_positive(excess,
                         gate * across * compressive_share() *
                           rate_of_residual(),
                         Number(0.0));
    }

  private:
    /// In a shock the divergence is all of the velocity's gradient. In a
    /// vortex, whose pressure is steep too, it is next to none.
    Number
    compressive_share() const
    {
      Number shear = -divergence * divergence;
      for (std::size_t i = 0; i < dim; ++i)
        for (std::size_t j = 0; j < dim; ++j)
          shear += gradient[i][1 + j] * gradient[i][1 + j];


      // Gas that is yet at rest counts with a tenth of a sound wave's.
      const Number admittance = 0.1 * s.by_rho * s.by_c;
      const Number ratio      = shear / (divergence * divergence +
                                    admittance * admittance * dot(push, push));
      const Number weight     = 1.0 + 8.0 * coarseness;
      return if_positive(
        shear, weight / (weight + 0.2 * ratio * ratio), Number(1.0));
    }

    /// It falls with the residual, and the gradient caps it at the diffusion of
    /// a first-order upwind scheme.
    Number
    rate_of_residual() const
    {
      const Number by_momentum = s.by_rho * s.by_c, by_energy = 1.0 / s.p;
      const auto   relative = [&](Vector<n, Number> dU) {
        for (std::size_t k = 0; k < n; ++k)
          dU[k] =
            dU[k] * (k == Variables::mass ?
                         s.by_rho :
                         (s.variables.is_velocity(k) ? by_momentum : by_energy));
        return dU;
      };
      Vector<n, Number>      residual = {};
      Matrix<dim, n, Number> grad_U;
      add(residual, -1.0, S);
      for (std::size_t m = 0; m < axes; ++m)
        {
          const auto change = s.change_by_primitives(gradient[m]);
          add(residual, advect(s, {}, change, m));
          if (m < dim)
            grad_U[m] = relative(change.U);
        }
      residual = relative(residual);

      Number change_squared = 1e-6, gradient_squared = 0.0;
      for (std::size_t i = 0; i < dim; ++i)
        {
          gradient_squared += dot(grad_U[i], grad_U[i]);
          change_squared += dot(grad_U[i], combine(extent.H[i], grad_U));
        }
      using std::sqrt;
      const Number speed = sqrt(2.0 * s.kinetic + 1e-4 * s.c * s.c) + s.c;
      const Number g2    = speed * speed * gradient_squared + 1e-100;
      Number r2 = dot(residual, residual) + (axes > dim ? 1e-9 : 1e-3) * g2;

      // A strong shock has a small residual whenever it fits the cells. A rate
      // that came and went with that would keep Newton's method from settling.
      const Number squeeze =
        2.0 * divergence * jump_squared / (jump_squared + 0.3 * 0.3);

      // Nor may an expansion that the mesh misses, as round a sharp corner,
      // drain a node.
      const Number tear = 2.0 * divergence * coarseness / (coarseness + 1.0);
      r2 += if_positive(divergence, tear * tear, squeeze * squeeze);

      // A smooth flow has a residual far below its gradient.
      constexpr double smooth = 0.07, strength = axes > dim ? 1 : 0.5;
      const Number     wanted = strength *
                            sqrt(r2 / (r2 + g2) * g2 / change_squared) * r2 /
                            (r2 + smooth * smooth * g2);

      // Res lacks the viscous terms, so it does not vanish in a resolved layer.
      // There the gas's own viscosity is enough.
      const Number viscous =
        s.transport().mu * s.by_rho * gradient_squared / change_squared;
      const Number lack = wanted - viscous;
      return if_positive(lack, lack * lack / wanted, Number(0.0));
    }

    State<dim, Number>             s;
    const Matrix<axes, n, Number> &gradient;
    const CellExtent<dim, Given>  &extent;
    /// With what a ring loses as it widens.
    Vector<n, Number> S;

    /// The gradient of the pressure, less the weight and other forces.
    Vector<dim, Number> push;

    /// Of that pressure over the cell: absolute, and relative.
    Number rise_squared;
    Number jump_squared;

    /// Large where the pressure changes over the cell by more than its value,
    /// which it does in no resolved flow.
    Number coarseness;

    Number divergence = 0.0;
  };
} // namespace pentaflow::inline element
