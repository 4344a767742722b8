#pragma once

#include <pentaflow/base/small_matrix.h>
#include <pentaflow/physics/formulation.h>
#include <pentaflow/physics/gas_properties.h>
#include <pentaflow/physics/variables.h>

namespace pentaflow::inline physics
{
  /// A small change of state. That of p and u may be of a plainer type than
  /// that of U.
  template <std::size_t dim, typename Number, typename Given = Number>
  struct Change
  {
    Given                            p;
    Vector<dim, Given>               u;
    Vector<n_variables(dim), Number> U;
  };

  /**
   * The gas at a point, and the maps between its three sets of variables:
   * - the unknowns Y = (p, u, T);
   * - the conserved U = (rho, rho u, rho e), whose energy is total or internal
   *   as the formulation has it;
   * - the waves q = (dp/(rho c), du, (drho - dp/c^2)/rho), in which the
   *   inviscid flux Jacobians are symmetric.
   */
  template <std::size_t dim, typename Number, Scope scope = Scope::general>
  struct State : GasProperties<Number, scope>
  {
    static constexpr Variables   variables{dim};
    static constexpr std::size_t n      = variables.size();
    static constexpr std::size_t energy = variables.energy();

    using Properties = GasProperties<Number, scope>;
    using Properties::by_c;
    using Properties::by_rho;
    using Properties::c;
    using Properties::drho_dp;
    using Properties::drho_dT;
    using Properties::rho;

    PENTAFLOW_INLINE
    State(const Gas                    &medium,
          const Formulation             formulation,
          const Vector<n, Number>      &Y,
          const Thermodynamics<Number> *known = nullptr)
      : Properties(
          medium, Y[Variables::pressure], Y[variables.temperature()], known)
      , conservative(formulation == Formulation::conservative)
      , gauge(this->p)
    {
      U[0] = rho;
      for (std::size_t i = 0; i < dim; ++i)
        {
          u[i]     = Y[1 + i];
          U[1 + i] = rho * u[i];
        }
      kinetic   = 0.5 * dot(u, u);
      U[energy] = this->internal_energy();
      if (conservative)
        U[energy] += rho * kinetic;
    }

    /// A0 dY
    template <typename Given>
    PENTAFLOW_INLINE Change<dim, Number, Given>
                     change_by_primitives(const Vector<n, Given> &dY) const
    {
      return change(
        dY[0], dY, drho_dp * dY[0] + drho_dT * dY[variables.temperature()]);
    }

    /// Q q, with Q = dU/dq
    PENTAFLOW_INLINE Change<dim, Number>
                     change_by_waves(const Vector<n, Number> &q) const
    {
      return change(rho * c * q[0], q, rho * (q[energy] + q[0] * by_c));
    }

    /// Q^-1 dU
    PENTAFLOW_INLINE Vector<n, Number>
                     waves(const Vector<n, Number> &dU) const
    {
      Vector<n, Number> q;
      Number            internal = dU[energy];
      for (std::size_t i = 0; i < dim; ++i)
        q[1 + i] = (dU[1 + i] - u[i] * dU[0]) * by_rho;
      if (conservative)
        internal -= kinetic_change(dU[0], q);
      q[0]      = this->pressure_change(internal, dU[0]) * by_rho * by_c;
      q[energy] = dU[0] * by_rho - q[0] * by_c;
      return q;
    }

    bool conservative;

    /// The pressure in the flux of momentum. A constant may be taken off it,
    /// whose round-off would else stir a slow flow.
    Number gauge;

    Vector<dim, Number> u;

    /// |u|^2/2
    Number            kinetic;
    Vector<n, Number> U;

  private:
    /// d(rho |u|^2/2), with du in the middle of @p changes.
    template <typename Given>
    PENTAFLOW_INLINE Number
    kinetic_change(const Number &drho, const Vector<n, Given> &changes) const
    {
      Number sum = kinetic * drho;
      for (std::size_t i = 0; i < dim; ++i)
        sum += U[1 + i] * changes[1 + i];
      return sum;
    }

    template <typename Given>
    PENTAFLOW_INLINE Change<dim, Number, Given>
                     change(const Given            &dp,
                            const Vector<n, Given> &changes,
                            const Number           &drho) const
    {
      Change<dim, Number, Given> d;
      d.p    = dp;
      d.U[0] = drho;
      for (std::size_t i = 0; i < dim; ++i)
        {
          d.u[i]     = changes[1 + i];
          d.U[1 + i] = drho * u[i] + rho * d.u[i];
        }
      d.U[energy] = this->internal_energy_change(dp, drho);
      if (conservative)
        d.U[energy] += kinetic_change(drho, changes);
      return d;
    }
  };
} // namespace pentaflow::inline physics
