#pragma once

#include <pentaflow/base/dual.h>
#include <pentaflow/element/cell_kernel.h>
#include <pentaflow/element/shock_capturing.h>
#include <pentaflow/element/tau.h>

namespace pentaflow
{
  template <typename Shape, typename Number>
  void
  CellKernel<Shape, Number>::prepare()
  {
    for (std::size_t run = 0; run < Shape::n_geometries; ++run)
      geometries[run] = Shape::geometry(vertices, run);
  }

  template <typename Shape, typename Number>
  template <typename Work>
  PENTAFLOW_INLINE void
  CellKernel<Shape, Number>::for_each_point(const Work &work) const
  {
    PointValues at = {};
#pragma GCC unroll 1
    for (std::size_t q = 0; q < n_points; ++q)
      {
        if (q % points_per_geometry == 0)
          {
            // Differences, so that a uniform state has no gradient at all.
            const auto &gradients =
              geometries[q / points_per_geometry].gradients;
            at.gradient = {};
            for (std::size_t a = 1; a < n_vertices; ++a)
              for (std::size_t m = 0; m < axes; ++m)
                for (std::size_t k = 0; k < n; ++k)
                  at.gradient[m][k] += gradients[a][m] * (Y[a][k] - Y[0][k]);
          }
        const auto N = Shape::values(q);
        at.Y         = combine(N, Y);
        if (is_forced)
          at.forcing = {combine(N, sources), combine(N, gravity)};
        work(q, at);
      }
  }

  template <typename Shape, typename Number>
  template <typename Scalar>
  PENTAFLOW_INLINE auto
  CellKernel<Shape, Number>::form(const Vector<n, Scalar> &state,
                                  const PointValues       &at) const
    -> WeakForm<dim, axes, Scalar, Number>
  {
    return {gas, scheme, state, at.gradient, is_forced ? &at.forcing : nullptr};
  }

  template <typename Shape, typename Number>
  void
  CellKernel<Shape, Number>::stabilize(const double least_speed,
                                       const double relaxation)
  {
    for_each_point([&](const std::size_t q, const PointValues &at) {
      const auto  point  = form(at.Y, at);
      const auto &G      = geometries[q / points_per_geometry].metric;
      stabilizers[q].tau = Tau<dim, axes, Number>::compute(
        point.s, point.mu, point.viscous, G, scheme.stabilization, least_speed);
      if (!scheme.shock_capturing)
        return;

      const auto H  = cell_extent<dim>(G);
      Number    &nu = capturing_rates[q];
      if (relaxation > 0)
        nu =
          (1 - relaxation) * nu +
          relaxation * capturing_rate(point.s, point.residual, point.grad_U, H);
      for (std::size_t i = 0; i < dim; ++i)
        for (std::size_t j = 0; j < dim; ++j)
          stabilizers[q].capturing[i][j] = nu * H[i][j];
    });
  }

  template <typename Shape, typename Number>
  void
  CellKernel<Shape, Number>::test(const std::size_t                 q,
                                  const Integrand<n, axes, Number> &terms)
  {
    const auto  &geometry = geometries[q / points_per_geometry];
    const Number weight   = geometry.volume * (1.0 / n_points);
    const auto   N        = Shape::values(q);
    for (std::size_t a = 0; a < n_vertices; ++a)
      {
        Vector<n, Number> sum = combine(geometry.gradients[a], terms.flux);
        add(sum, N[a], terms.value);
        add(system.residual[a], weight, sum);
      }
  }

  template <typename Shape, typename Number>
  void
  CellKernel<Shape, Number>::integrate_residual()
  {
    system.residual = {};
    for_each_point([&](const std::size_t q, const PointValues &at) {
      test(q, form(at.Y, at).integrand(stabilizers[q]));
    });
  }

  template <typename Shape, typename Number>
  void
  CellKernel<Shape, Number>::differentiate_by_values(const std::size_t  q,
                                                     const PointValues &at)
  {
    const auto terms = form(as_variables(at.Y), at).integrand(stabilizers[q]);
    Integrand<n, axes, Number> plain;
    for (std::size_t row = 0; row < n; ++row)
      {
        plain.value[row] = terms.value[row].value;
        for (std::size_t m = 0; m < axes; ++m)
          plain.flux[m][row] = terms.flux[m][row].value;
        for (std::size_t k = 0; k < n; ++k)
          {
            Derivatives &entry  = derivatives[k * n + row];
            entry.value_by_Y[q] = terms.value[row].derivatives[k];
            for (std::size_t m = 0; m < axes; ++m)
              entry.flux_by_Y[q][m] = terms.flux[m][row].derivatives[k];
          }
      }
    test(q, plain);
  }

  template <typename Shape, typename Number>
  void
  CellKernel<Shape, Number>::differentiate_by_gradient(const std::size_t  q,
                                                       const PointValues &at)
  {
    const bool starts_run = q % points_per_geometry == 0;
    const bool reduced    = scheme.formulation == Formulation::reduced;
    const auto store      = [&](const std::size_t                 p,
                           const std::size_t                 k,
                           const Integrand<n, axes, Number> &slope)
      __attribute__((always_inline))
    {
      for (std::size_t row = 0; row < n; ++row)
        {
          Derivatives &entry = derivatives[k * n + row];
          if (reduced)
            entry.value_by_gradient[q][p] = slope.value[row];
          auto &sums = entry.flux_by_gradient[q / points_per_geometry][p];
          for (std::size_t m = 0; m < axes; ++m)
            sums[m] =
              starts_run ? slope.flux[m][row] : sums[m] + slope.flux[m][row];
        }
    };
    form(at.Y, at).slopes(stabilizers[q], store);
  }

  template <typename Shape, typename Number>
  void
  CellKernel<Shape, Number>::test_derivatives(const std::size_t entry)
  {
    const Derivatives &d       = derivatives[entry];
    const bool         reduced = scheme.formulation == Formulation::reduced;
    Matrix<n_vertices, n_vertices, Number> sums = {};
#pragma GCC unroll 1
    for (std::size_t run = 0; run < Shape::n_geometries; ++run)
      {
        const auto       &gradients = geometries[run].gradients;
        const Number      weight    = geometries[run].volume * (1.0 / n_points);
        const std::size_t first     = run * points_per_geometry;
        Matrix<points_per_geometry, n_vertices> N;
        for (std::size_t i = 0; i < points_per_geometry; ++i)
          N[i] = Shape::values(first + i);

#pragma GCC unroll 8
        for (std::size_t b = 0; b < n_vertices; ++b)
          {
            Vector<axes, Number> flux =
              combine(gradients[b], d.flux_by_gradient[run]);
            for (std::size_t i = 0; i < points_per_geometry; ++i)
              add(flux, N[i][b], d.flux_by_Y[first + i]);
            for (std::size_t a = 0; a < n_vertices; ++a)
              sums[a][b] += weight * dot(gradients[a], flux);
          }

        if (reduced || is_forced)
          for (std::size_t i = 0; i < points_per_geometry; ++i)
            for (std::size_t b = 0; b < n_vertices; ++b)
              {
                Number value = N[i][b] * d.value_by_Y[first + i];
                if (reduced)
                  value += dot(gradients[b], d.value_by_gradient[first + i]);
                value *= weight;
                for (std::size_t a = 0; a < n_vertices; ++a)
                  sums[a][b] += N[i][a] * value;
              }
      }
    for (std::size_t a = 0; a < n_vertices; ++a)
      for (std::size_t b = 0; b < n_vertices; ++b)
        system.jacobian[a][b][entry] = sums[a][b];
  }

  template <typename Shape, typename Number>
  void
  CellKernel<Shape, Number>::integrate_residual_and_jacobian()
  {
    system.residual = {};
    for_each_point([&](const std::size_t q, const PointValues &at) {
      differentiate_by_values(q, at);
      differentiate_by_gradient(q, at);
    });
#pragma GCC unroll 1
    for (std::size_t entry = 0; entry < n * n; ++entry)
      test_derivatives(entry);
  }
} // namespace pentaflow
