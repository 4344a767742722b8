// The steady Galerkin residual, written anew with deal.II's elements and
// tensors.

#include <pentaflow/element/cell_kernel.h>

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/fe_simplex_p.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/fe/mapping_fe.h>
#include <deal.II/grid/tria.h>

#include <gtest/gtest.h>

#include "random_cell.h"

namespace pentaflow::tests
{
  namespace
  {
    template <int dim>
    using Kernel = CellKernel<Simplex<dim, dim>, double>;

    /// The symmetric rule of degree 2.
    template <int dim>
    dealii::Quadrature<dim>
    quadrature()
    {
      const double far = (1 - 1 / std::sqrt(dim + 2.0)) / (dim + 1);
      std::vector<dealii::Point<dim>> points(dim + 1);
      for (int q = 0; q <= dim; ++q)
        for (int i = 0; i < dim; ++i)
          points[q][i] = q == i ? 1 - dim * far : far;
      return {points,
              std::vector<double>(dim + 1, dim == 2 ? 1.0 / 6 : 1.0 / 24)};
    }

    template <int dim>
    void
    make_cell(const Kernel<dim> &kernel, dealii::Triangulation<dim> &mesh)
    {
      std::vector<dealii::Point<dim>> vertices(dim + 1);
      dealii::CellData<dim>           cell(dim + 1);
      for (int a = 0; a <= dim; ++a)
        {
          cell.vertices[a] = a;
          for (int i = 0; i < dim; ++i)
            vertices[a][i] = kernel.vertices[a][i];
        }
      mesh.create_triangulation(vertices, {cell}, {});
    }

    /// Minus the integral of the test functions' gradients against the fluxes,
    /// with a factor on each kind.
    template <int dim>
    std::vector<double>
    galerkin_residual(const dealii::FEValues<dim> &values,
                      const std::vector<double>   &unknowns,
                      const double                 inviscid,
                      const double                 viscous)
    {
      using Tensor = dealii::Tensor<2, dim>;
      using Vector = dealii::Tensor<1, dim>;
      const dealii::FEValuesExtractors::Scalar first(0), last(dim + 1);
      const dealii::FEValuesExtractors::Vector middle(1);
      const Tensor I = dealii::unit_symmetric_tensor<dim>();

      std::vector<double> residual(unknowns.size());
      for (const unsigned int q : values.quadrature_point_indices())
        {
          double p = 0, T = 0;
          Vector u, grad_T;
          Tensor grad_u;
          for (const unsigned int i : values.dof_indices())
            {
              p += unknowns[i] * values[first].value(i, q);
              u += unknowns[i] * values[middle].value(i, q);
              T += unknowns[i] * values[last].value(i, q);
              grad_u += unknowns[i] * values[middle].gradient(i, q);
              grad_T += unknowns[i] * values[last].gradient(i, q);
            }
          const double rho = p / (287 * T), cp = 1004.5;
          const double mu =
            21.7e-6 * std::pow(T / 373.15, 1.5) * 493.15 / (T + 120);
          const Tensor stress = mu * (grad_u + transpose(grad_u) -
                                      2.0 / 3 * dealii::trace(grad_u) * I);

          const Tensor momentum =
            inviscid * (rho * outer_product(u, u) + p * I) - viscous * stress;
          const Vector energy =
            inviscid * rho * (cp * T + u * u / 2) * u -
            viscous * (stress * u + mu * cp / 0.71 * grad_T);
          for (const unsigned int i : values.dof_indices())
            residual[i] -=
              values.JxW(q) *
              (values[first].gradient(i, q) * (inviscid * rho * u) +
               scalar_product(values[middle].gradient(i, q), momentum) +
               values[last].gradient(i, q) * energy);
        }
      return residual;
    }

    template <int dim>
    void
    compare(const Scheme &scheme, const unsigned int seed)
    {
      const auto kernel = random_cell<Simplex<dim, dim>>(scheme, seed);
      kernel->is_forced = false;
      kernel->prepare();
      kernel->taus = {};
      kernel->integrate_residual();

      dealii::Triangulation<dim> mesh;
      make_cell<dim>(*kernel, mesh);
      const dealii::FE_SimplexP<dim> linear(1);
      const dealii::FESystem<dim>    element(linear, dim + 2);
      const dealii::MappingFE<dim>   mapping(linear);
      dealii::DoFHandler<dim>        dofs(mesh);
      dofs.distribute_dofs(element);
      const auto flags = dealii::update_values | dealii::update_gradients |
                         dealii::update_JxW_values;
      dealii::FEValues<dim> values(mapping, element, quadrature<dim>(), flags);
      dealii::FEValues<dim> at_center(
        mapping, element, dealii::QGaussSimplex<dim>(1), flags);
      values.reinit(dofs.begin_active());
      at_center.reinit(dofs.begin_active());

      std::vector<double> unknowns, ours;
      for (const unsigned int i : values.dof_indices())
        {
          const auto [k, vertex] = element.system_to_component_index(i);
          unknowns.push_back(kernel->Y[vertex][k]);
          ours.push_back(kernel->system.residual[vertex][k]);
        }
      const auto inviscid = galerkin_residual(values, unknowns, 1, 0);
      const auto viscous  = galerkin_residual(
        scheme.is_centered() ? at_center : values, unknowns, 0, 1);
      for (std::size_t i = 0; i < ours.size(); ++i)
        EXPECT_NEAR(ours[i] / (inviscid[i] + viscous[i]), 1, 1e-11);
    }
  } // namespace

  TEST(FeValues, GiveTheKernelsGalerkinResidual)
  {
    for (unsigned int seed = 0; seed < 5; ++seed)
      for (const auto stabilization :
           {Stabilization::all_speed, Stabilization::direct})
        {
          compare<2>({.stabilization = stabilization}, seed);
          compare<3>({.stabilization = stabilization}, seed);
        }
  }
} // namespace pentaflow::tests
