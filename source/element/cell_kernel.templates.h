#pragma once

#include <pentaflow/base/dual.h>
#include <pentaflow/element/cell_kernel.h>
#include <pentaflow/element/hydrostatic.h>
#include <pentaflow/element/tau.h>
#include <pentaflow/physics/variables.h>

namespace pentaflow::inline element
{
  template <typename Shape, typename Number>
  CellKernel<Shape, Number>::CellKernel(const Gas    &medium,
                                        const Scheme &choices)
    : gas(medium)
    , scheme(choices)
  {
    for (std::size_t q = 0; q < n_points; ++q)
      N[q] = Shape::values(q);
  }

  template <typename Shape, typename Number>
  void
  CellKernel<Shape, Number>::prepare()
  {
    for (std::size_t run = 0; run < Shape::n_geometries; ++run)
      geometries[run] = Shape::geometry(vertices, run);
    if (is_forced)
      interpolate_forcing();
    interpolate();
  }

  template <typename Shape, typename Number>
  void
  CellKernel<Shape, Number>::interpolate_forcing()
  {
#pragma GCC unroll 1
    for (std::size_t q = 0; q < n_points; ++q)
      points[q].forcing = {
        combine(N[q], sources), combine(N[q], gravity), combine(N[q], forces)};
    if (!balances_weight)
      return;

    const HydrostaticState<n_vertices, dim, Number> at_rest(
      gas, vertices, Y, gravity);
#pragma GCC unroll 1
    for (std::size_t q = 0; q < n_points; ++q)
      {
        // It does no work: that of the weight is all that the energy may gain.
        Forcing<dim, Number> &forcing = points[q].forcing;
        const auto            remainder =
          at_rest.remainder(gas,
                            N[q],
                            geometries[q / points_per_geometry].gradients,
                            combine(N[q], Y)[unknowns.temperature()],
                            forcing.gravity);
        for (std::size_t i = 0; i < dim; ++i)
          forcing.sources[1 + i] += remainder[i];
      }
  }

  template <typename Shape, typename Number>
  void
  CellKernel<Shape, Number>::interpolate()
  {
    // By differences, so that a uniform state has no gradient at all.
    Matrix<n_vertices, n, Number> rises = Y;
    for (auto &rise : rises)
      add(rise, -1.0, Y[0]);

#pragma GCC unroll 1
    for (std::size_t q = 0; q < n_points; ++q)
      {
        PointValues &at = points[q];
        at.Y            = combine(N[q], Y);
        for (std::size_t m = 0; m < axes; ++m)
          {
            Vector<n_vertices, Number> slopes;
            for (std::size_t a = 0; a < n_vertices; ++a)
              slopes[a] = geometries[q / points_per_geometry].gradients[a][m];
            at.gradient[m] = q % points_per_geometry == 0 ?
                               combine(slopes, rises) :
                               points[q - 1].gradient[m];
          }
        forms[q].emplace(gas,
                         scheme.formulation,
                         at.Y,
                         at.gradient,
                         is_forced ? &at.forcing : nullptr);
        forms[q]->s.gauge =
          (Y[0][0] - reference_pressure) + combine(N[q], rises)[0];
      }
  }

  template <typename Shape, typename Number>
  Number
  CellKernel<Shape, Number>::source_rate_squared(const std::size_t q) const
  {
    const auto slopes = combine(N[q], source_slopes);
    Number     sum    = 0.0;
    for (std::size_t k = 1; k < n; ++k)
      {
        const double capacity = unknowns.is_velocity(k) ? 1 : forms[q]->s.cv();
        const Number rate =
          slopes[k * n + k] * forms[q]->s.by_rho * (1 / capacity);
        sum += rate * rate;
      }
    return sum;
  }

  template <typename Shape, typename Number>
  void
  CellKernel<Shape, Number>::stabilize(const double least_speed)
  {
#pragma GCC unroll 1
    for (std::size_t q = 0; q < n_points; ++q)
      {
        const auto &point = *forms[q];
        const auto &G     = geometries[q / points_per_geometry].metric;
        least_squares[q]  = least_speed * least_speed * trace<dim>(G);
        if (balances_weight)
          {
            // Buoyancy has the rate g/c. Slower fine scales would let round-off
            // overturn an atmosphere that is only just stable.
            constexpr double margin = 20;
            const auto      &g      = points[q].forcing.gravity;
            least_squares[q] +=
              margin * margin * dot(g, g) * point.s.by_c * point.s.by_c;
          }
        if (has_source_slopes)
          least_squares[q] += source_rate_squared(q);
        taus[q] = Tau<dim, axes, Number>::compute(point.s,
                                                  point.mu,
                                                  point.viscous,
                                                  G,
                                                  scheme.stabilization,
                                                  least_squares[q]);
      }
  }

  template <typename Shape, typename Number>
  PENTAFLOW_INLINE auto
  CellKernel<Shape, Number>::tested(
    const std::size_t                 q,
    const std::size_t                 a,
    const Integrand<n, axes, Number> &terms) const -> Vector<n, Number>
  {
    const auto       &geometry = geometries[q / points_per_geometry];
    Vector<n, Number> sum      = combine(geometry.gradients[a], terms.flux);
    add(sum, N[q][a], terms.value);
    const Number weight = geometry.volume * (weight_at(q) / n_points);
    for (Number &entry : sum)
      entry *= weight;
    return sum;
  }

  template <typename Shape, typename Number>
  void
  CellKernel<Shape, Number>::integrate_residual()
  {
    system.residual = {};
#pragma GCC unroll 1
    for (std::size_t q = 0; q < n_points; ++q)
      {
        const auto terms = forms[q]->integrand(taus[q]);
        for (std::size_t a = 0; a < n_vertices; ++a)
          add(system.residual[a], tested(q, a, terms));
      }
  }

  template <typename Shape, typename Number>
  template <Formulation formulation>
  void
  CellKernel<Shape, Number>::differentiate_by_values(const std::size_t  q,
                                                     const PointValues &point)
  {
    // With copies that nothing can overwrite, and a known formulation, the
    // compiler takes all but the derivatives out of the loop.
    const Gas own_gas = gas;

    const PointValues          at     = point;
    const Matrix<n, n, Number> frozen = taus[q];
    const bool                 forced = is_forced;
#pragma GCC unroll 1
    for (std::size_t k = 0; k < n; ++k)
      {
        const WeakForm<dim, axes, Dual<Number, 1>, Number> form(
          own_gas,
          formulation,
          along_axis(at.Y, k),
          at.gradient,
          forced ? &at.forcing : nullptr);
        const auto terms = form.integrand(frozen);
        for (std::size_t row = 0; row < n; ++row)
          {
            if (formulation == Formulation::reduced || forced)
              value_by_Y[k][row][q] = terms.value[row].derivatives[0];
            for (std::size_t m = 0; m < axes; ++m)
              flux_by_Y[k][row][q][m] = terms.flux[m][row].derivatives[0];
          }
      }
  }

  template <typename Shape, typename Number>
  void
  CellKernel<Shape, Number>::differentiate_tau(const std::size_t q)
  {
    // By differences, since tau is a matrix root.
    constexpr double relative_step = 1e-7;
    const auto      &point         = *forms[q];
#pragma GCC unroll 1
    for (std::size_t k = 0; k < n; ++k)
      {
        Vector<n, Number> shifted = points[q].Y;
        const Number      step =
          relative_step * (unknowns.is_positive(k) ? shifted[k] : point.s.c);
        shifted[k] += step;
        const State<dim, Number> s(gas, scheme.formulation, shifted);
        auto                     slope = Tau<dim, axes, Number>::compute(
          s,
          gas.viscosity(s.T),
          point.viscous,
          geometries[q / points_per_geometry].metric,
          scheme.stabilization,
          least_squares[q]);
        for (std::size_t row = 0; row < n; ++row)
          add(slope[row], -1.0, taus[q][row]);

        const auto   terms   = point.stabilization(slope);
        const Number by_step = 1.0 / step;
        for (std::size_t row = 0; row < n; ++row)
          {
            if (has_values())
              value_by_Y[k][row][q] += by_step * terms.value[row];
            for (std::size_t m = 0; m < axes; ++m)
              flux_by_Y[k][row][q][m] += by_step * terms.flux[m][row];
          }
      }
  }

  template <typename Shape, typename Number>
  void
  CellKernel<Shape, Number>::differentiate_by_gradient(const std::size_t q,
                                                       const std::size_t k)
  {
    const bool starts_run = q % points_per_geometry == 0;
    const bool reduced    = scheme.formulation == Formulation::reduced;
    forms[q]->slopes(
      taus[q],
      k,
      [&](const std::size_t p, const Integrand<n, axes, Number> &slope)
        __attribute__((always_inline)) {
          for (std::size_t row = 0; row < n; ++row)
            {
              if (reduced)
                value_by_gradient[row][q][p] = slope.value[row];
              auto &sums = flux_by_gradient[row][q / points_per_geometry][p];
              for (std::size_t m = 0; m < axes; ++m)
                {
                  const Number term = slope.flux[m][row] * weight_at(q);
                  sums[m]           = starts_run ? term : sums[m] + term;
                }
            }
        });
  }

  template <typename Shape, typename Number>
  void
  CellKernel<Shape, Number>::differentiate_weight(const std::size_t q,
                                                  const std::size_t k)
  {
    const bool reduced = scheme.formulation == Formulation::reduced;
#pragma GCC unroll 1
    for (std::size_t p = 0; p < axes; ++p)
      {
        const auto slope = forms[q]->weight_slope(taus[q], p, k);
        for (std::size_t row = 0; row < n; ++row)
          {
            Number &entry = value_by_gradient[row][q][p];
            entry         = reduced ? entry + slope[row] : slope[row];
          }
      }
  }

  template <typename Shape, typename Number>
  void
  CellKernel<Shape, Number>::add_source_slope(const std::size_t        q,
                                              const std::size_t        b,
                                              const std::size_t        k,
                                              const Vector<n, Number> &dS)
  {
    const auto terms = forms[q]->response(taus[q], dS);
#pragma GCC unroll 1
    for (std::size_t a = 0; a < n_vertices; ++a)
      {
        const Vector<n, Number> rows = tested(q, a, terms);
        for (std::size_t row = 0; row < n; ++row)
          system.jacobian[a][b][k * n + row] += rows[row];
      }
  }

  template <typename Shape, typename Number>
  void
  CellKernel<Shape, Number>::differentiate_remainder(const std::size_t b,
                                                     const std::size_t k)
  {
    using Variable = Dual<Number, 1>;
    Matrix<n_vertices, n, Variable> variables;
    for (std::size_t a = 0; a < n_vertices; ++a)
      variables[a] = along_axis(Y[a], a == b ? k : n);
    const HydrostaticState<n_vertices, dim, Variable> at_rest(
      gas, vertices, variables, gravity);
#pragma GCC unroll 1
    for (std::size_t q = 0; q < n_points; ++q)
      {
        const auto remainder =
          at_rest.remainder(gas,
                            N[q],
                            geometries[q / points_per_geometry].gradients,
                            combine(N[q], variables)[unknowns.temperature()],
                            points[q].forcing.gravity);
        Vector<n, Number> dS = {};
        for (std::size_t i = 0; i < dim; ++i)
          dS[1 + i] = remainder[i].derivatives[0];
        add_source_slope(q, b, k, dS);
      }
  }

  template <typename Shape, typename Number>
  void
  CellKernel<Shape, Number>::differentiate_sources(const std::size_t b,
                                                   const std::size_t k)
  {
    const Number *const slopes = &source_slopes[b][k * n];
#pragma GCC unroll 1
    for (std::size_t q = 0; q < n_points; ++q)
      {
        Forcing<dim, Number> change       = {};
        change.sources[unknowns.energy()] = N[q][b] * slopes[unknowns.energy()];
        for (std::size_t i = 0; i < dim; ++i)
          change.force[i] = N[q][b] * slopes[1 + i];
        add_source_slope(q, b, k, source(forms[q]->s, change));
      }
  }

  template <typename Shape, typename Number>
  void
  CellKernel<Shape, Number>::test_derivatives(const std::size_t row,
                                              const std::size_t k)
  {
    const bool with_values = has_values();
#pragma GCC unroll 1
    for (std::size_t b = 0; b < n_vertices; ++b)
      {
        // The change of the integrand with unknown k of vertex b, against each
        // test function.
        Vector<n_vertices, Number> sums = {};
#pragma GCC unroll 8
        for (std::size_t run = 0; run < Shape::n_geometries; ++run)
          {
            const auto  &gradients = geometries[run].gradients;
            const Number weight    = geometries[run].volume * (1.0 / n_points);
            Vector<axes, Number> flux =
              combine(gradients[b], flux_by_gradient[row][run]);
            for (std::size_t q = run * points_per_geometry;
                 q < (run + 1) * points_per_geometry;
                 ++q)
              add(flux, N[q][b] * weight_at(q), flux_by_Y[k][row][q]);
            for (std::size_t a = 0; a < n_vertices; ++a)
              sums[a] += weight * dot(gradients[a], flux);
          }
        if (with_values)
          for (std::size_t q = 0; q < n_points; ++q)
            {
              const auto  &geometry = geometries[q / points_per_geometry];
              const Number value =
                N[q][b] * value_by_Y[k][row][q] +
                dot(geometry.gradients[b], value_by_gradient[row][q]);
              add(sums,
                  value * geometry.volume * (weight_at(q) / n_points),
                  N[q]);
            }
        for (std::size_t a = 0; a < n_vertices; ++a)
          system.jacobian[a][b][k * n + row] = sums[a];
      }
  }

  template <typename Shape, typename Number>
  void
  CellKernel<Shape, Number>::integrate_residual_and_jacobian()
  {
    integrate_residual();
    for (std::size_t q = 0; q < n_points; ++q)
      if (scheme.formulation == Formulation::conservative)
        differentiate_by_values<Formulation::conservative>(q, points[q]);
      else
        differentiate_by_values<Formulation::reduced>(q, points[q]);
    for (std::size_t q = 0; differentiates_tau && q < n_points; ++q)
      differentiate_tau(q);

#pragma GCC unroll 1
    // Column by column, so that the work stays in the first cache.
    for (std::size_t k = 0; k < n; ++k)
      {
#pragma GCC unroll 1
        for (std::size_t q = 0; q < n_points; ++q)
          differentiate_by_gradient(q, k);
        for (std::size_t q = 0; is_forced && q < n_points; ++q)
          differentiate_weight(q, k);
#pragma GCC unroll 1
        for (std::size_t row = 0; row < n; ++row)
          test_derivatives(row, k);
      }

    for (std::size_t b = 0; axes == dim && balances_weight && b < n_vertices;
         ++b)
      for (const std::size_t k : {Variables::pressure, unknowns.temperature()})
        differentiate_remainder(b, k);
    for (std::size_t b = 0; has_source_slopes && b < n_vertices; ++b)
      for (std::size_t k = 0; k < n; ++k)
        differentiate_sources(b, k);
  }
} // namespace pentaflow::inline element
