#pragma once

#include <pentaflow/base/dual.h>
#include <pentaflow/element/cell_kernel.h>
#include <pentaflow/element/shock_capturing.h>
#include <pentaflow/element/tau.h>

namespace pentaflow
{
  template <typename Shape, typename Number>
  CellKernel<Shape, Number>::CellKernel(const Gas    &ideal_gas,
                                        const Scheme &choices)
    : gas(ideal_gas)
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
    interpolate();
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
        if (is_forced)
          at.forcing = {combine(N[q], sources), combine(N[q], gravity)};
        for (std::size_t m = 0; m < axes; ++m)
          {
            Vector<n_vertices, Number> slopes;
            for (std::size_t a = 0; a < n_vertices; ++a)
              slopes[a] = geometries[q / points_per_geometry].gradients[a][m];
            at.gradient[m] = q % points_per_geometry == 0 ?
                               combine(slopes, rises) :
                               points[q - 1].gradient[m];
          }
        forms[q].emplace(
          gas, scheme, at.Y, at.gradient, is_forced ? &at.forcing : nullptr);
      }
  }

  template <typename Shape, typename Number>
  void
  CellKernel<Shape, Number>::stabilize(const double least_speed,
                                       const double relaxation)
  {
#pragma GCC unroll 1
    for (std::size_t q = 0; q < n_points; ++q)
      {
        const auto &point = *forms[q];
        const auto &G     = geometries[q / points_per_geometry].metric;
        stabilizers[q].tau =
          Tau<dim, axes, Number>::compute(point.s,
                                          point.mu,
                                          point.viscous,
                                          G,
                                          scheme.stabilization,
                                          least_speed);
        if (!scheme.shock_capturing)
          continue;

        const auto H  = cell_extent<dim>(G);
        Number    &nu = capturing_rates[q];
        if (relaxation > 0)
          nu =
            (1 - relaxation) * nu +
            relaxation * capturing_rate(
                           point.s, point.mu, point.residual, point.grad_U, H);
        for (std::size_t i = 0; i < dim; ++i)
          for (std::size_t j = 0; j < dim; ++j)
            stabilizers[q].capturing[i][j] = nu * H[i][j];
      }
  }

  template <typename Shape, typename Number>
  void
  CellKernel<Shape, Number>::integrate_residual()
  {
    system.residual = {};
#pragma GCC unroll 1
    for (std::size_t q = 0; q < n_points; ++q)
      {
        const auto  &geometry = geometries[q / points_per_geometry];
        const Number weight   = geometry.volume * (1.0 / n_points);
        const auto   terms    = forms[q]->integrand(stabilizers[q]);
        for (std::size_t a = 0; a < n_vertices; ++a)
          {
            Vector<n, Number> sum = combine(geometry.gradients[a], terms.flux);
            add(sum, N[q][a], terms.value);
            add(system.residual[a], weight, sum);
          }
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
    const Gas    own_gas    = gas;
    const Scheme own_scheme = {
      formulation, scheme.stabilization, scheme.shock_capturing};
    const PointValues              at     = point;
    const Stabilizers<dim, Number> frozen = stabilizers[q];
    const bool                     forced = is_forced;
#pragma GCC unroll 1
    for (std::size_t k = 0; k < n; ++k)
      {
        const WeakForm<dim, axes, Dual<Number, 1>, Number> form(
          own_gas,
          own_scheme,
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
  CellKernel<Shape, Number>::differentiate_by_gradient(const std::size_t q,
                                                       const std::size_t k)
  {
    const bool starts_run = q % points_per_geometry == 0;
    const bool reduced    = scheme.formulation == Formulation::reduced;
    forms[q]->slopes(
      stabilizers[q],
      k,
      [&](const std::size_t p, const Integrand<n, axes, Number> &slope)
        __attribute__((always_inline)) {
          for (std::size_t row = 0; row < n; ++row)
            {
              if (reduced)
                value_by_gradient[row][q][p] = slope.value[row];
              auto &sums = flux_by_gradient[row][q / points_per_geometry][p];
              for (std::size_t m = 0; m < axes; ++m)
                sums[m] = starts_run ? slope.flux[m][row] :
                                       sums[m] + slope.flux[m][row];
            }
        });
  }

  template <typename Shape, typename Number>
  void
  CellKernel<Shape, Number>::test_derivatives(const std::size_t row,
                                              const std::size_t k)
  {
    const bool reduced = scheme.formulation == Formulation::reduced;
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
              add(flux, N[q][b], flux_by_Y[k][row][q]);
            for (std::size_t a = 0; a < n_vertices; ++a)
              sums[a] += weight * dot(gradients[a], flux);
          }
        if (reduced || is_forced)
          for (std::size_t q = 0; q < n_points; ++q)
            {
              const auto &geometry = geometries[q / points_per_geometry];
              Number      value    = N[q][b] * value_by_Y[k][row][q];
              if (reduced)
                value += dot(geometry.gradients[b], value_by_gradient[row][q]);
              add(sums, value * geometry.volume * (1.0 / n_points), N[q]);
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

#pragma GCC unroll 1
    // Column by column, so that the work stays in the first cache.
    for (std::size_t k = 0; k < n; ++k)
      {
#pragma GCC unroll 1
        for (std::size_t q = 0; q < n_points; ++q)
          differentiate_by_gradient(q, k);
#pragma GCC unroll 1
        for (std::size_t row = 0; row < n; ++row)
          test_derivatives(row, k);
      }
  }
} // namespace pentaflow
