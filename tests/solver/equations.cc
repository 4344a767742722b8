#include <pentaflow/base/error.h>

#include <gtest/gtest.h>

#include <numeric>

#include "first_slab.h"
#include "solver/coupling/partners.h"
#include "solver/nonlinear/newton.h"

namespace pentaflow::tests
{
  namespace
  {
    /// The equations of a slab of a unit gas in the unit square, with one @p
    /// type of boundary all round.
    struct Square : FirstSlab
    {
      Square(const std::string &type, const std::vector<std::string> &settings)
        : FirstSlab(2, 3, settings)
      {
        for (const std::string &name : builder->boundary_names())
          for (const std::string &setting : split(type, '&'))
            store.add(parse_assignment(
              concatenate("Boundary conditions/", name, '/', setting)));
        problem.gas = {.R                   = 1,
                       .viscosity_law       = Gas::ViscosityLaw::constant,
                       .reference_viscosity = 0.05};
        problem.scheme.turbulence =
          read_turbulence(store.root(), 2, problem.gas);
        problem.conditions =
          BoundaryConditions(store.root(), 2, problem.gas, problem.scheme);
        read_solver(store.root(), problem);
        equations.emplace(problem, *slab);
      }

      /// Starts the slab from a @p flow, and returns that at all nodes.
      std::vector<double>
      start_from(const std::function<Vector<4>(const Point &)> &flow)
      {
        before.resize(4 * std::size_t{slab->nodes->size()});
        for (Index p = 0; p < slab->points.size(); ++p)
          std::ranges::copy(flow(slab->points[p]),
                            &before[4 * std::size_t{slab->node_of_point[p]}]);
        equations->begin(*slab, before);
        return before;
      }

      std::vector<double>
      residual_at(const std::vector<double> &Y,
                  const bool                 with_jacobian = false)
      {
        equations->assemble(
          Y, {.with_jacobian = with_jacobian, .differentiates_tau = true});
        std::vector<double> owned = equations->residual;
        for (std::size_t i = 0; i < owned.size(); ++i)
          if (!slab->nodes->is_owned(i / 4))
            owned[i] = 0;
        return owned;
      }

      double
      norm(const std::vector<double> &values) const
      {
        return std::sqrt(comm.sum(std::inner_product(
          values.begin(), values.end(), values.begin(), 0.0)));
      }

      Problem                      problem;
      std::optional<SlabEquations> equations;
      std::vector<double>          before;
    };

    Vector<4>
    wavy(const Point &x)
    {
      return {1 + 0.01 * std::sin(3 * x[0] + x[1]),
              0.3 + 0.02 * x[1] * x[1],
              0.02 * std::cos(2 * x[0]),
              1 + 0.03 * x[0] * x[1]};
    }

    const std::string stream =
      "Type=far field & Pressure=1 & Velocity=0.3; 0.1 & Temperature=1";
    const std::string uneven = "Time/Substeps=1 + 2*x";
    const std::string sway   = "Mesh/Mapping=x + 0.1*t*y; y + 0.1*t*x*(1 - y)";
  } // namespace

  TEST(ParallelEquations, UniformFlowSolvesThemOnAMovingMesh)
  {
    for (const auto &[method, substeps] :
         std::vector<std::pair<std::string, std::string>>{
           {"Time/Method=FST", "Time/Substeps=1"},
           {"Time/Method=FST", uneven},
           {"Time/Method=SST", uneven}})
      for (const char *form :
           {"Solver/Formulation=conservative", "Solver/Formulation=reduced"})
        {
          Square     square(stream, {method, substeps, form, sway});
          const auto Y = square.start_from([](const Point &) {
            return Vector<4>{1, 0.3, 0.1, 1};
          });
          EXPECT_LT(square.norm(square.residual_at(Y)), 1e-13)
            << method << form;
        }
  }

  TEST(ParallelEquations, JacobianIsTheResidualsDerivative)
  {
    for (const auto &settings : std::vector<std::vector<std::string>>{
           {"Time/Method=steady"},
           {"Time/Method=FST"},
           {"Time/Method=SST"},
           {"Time/Method=FST", uneven},
           {"Time/Method=FST", uneven, "Solver/Formulation=reduced"}})
      {
        Square     square(stream, settings);
        const auto Y = square.start_from(wavy);

        // Tau does not follow the gradient, so the step has none.
        constexpr double    step = 1e-6;
        std::vector<double> direction(Y.size()), above = Y, below = Y,
                                                 product(Y.size());
        for (std::size_t i = 0; i < Y.size(); ++i)
          {
            direction[i] = 1.0 + i % 4;
            above[i] += step * direction[i];
            below[i] -= step * direction[i];
          }
        square.equations->impose(above);
        square.equations->impose(below);
        square.residual_at(Y, true);
        square.equations->jacobian.vmult(product, direction);
        for (const auto &hanging : square.slab->hanging_nodes)
          std::fill_n(&product[4 * std::size_t{hanging.place}], 4, 0.0);
        const double size = square.norm(product);
        const auto   high = square.residual_at(above),
                   low    = square.residual_at(below);
        for (std::size_t i = 0; i < Y.size(); ++i)
          product[i] -= (high[i] - low[i]) / (2 * step);
        EXPECT_LT(square.norm(product), 1e-5 * size) << settings.back();
      }
  }

  TEST(ParallelEquations, TurbulentJacobianIsTheResidualsDerivative)
  {
    const std::string model = "Turbulence/Model=spalart allmaras";
    for (const std::string &type :
         {stream,
          std::string("Type=wall & Wall law=true & Temperature=0.9"),
          std::string("Type=mass flow & Mass flow=0.2 & Temperature=1")})
      for (const char *method :
           {"Time/Method=steady", "Time/Method=FST", "Time/Method=SST"})
        {
          Square              square(type, {model, method});
          const Slab         &slab = *square.slab;
          std::vector<double> Y(5 * std::size_t{slab.nodes->size()}),
            direction = Y;
          for (Index p = 0; p < slab.points.size(); ++p)
            {
              const Point      &x     = slab.points[p];
              const std::size_t first = 5 * std::size_t{slab.node_of_point[p]};
              std::ranges::copy(wavy(x), &Y[first]);
              // Some of it is negative.
              Y[first + 4] = 0.8 * x[0] + 0.3 * x[1] - 0.13;
              for (std::size_t k = 0; k < 5; ++k)
                direction[first + k] =
                  1.0 + static_cast<double>(k) * (1 + x[0] - x[1] * x[1]);
            }
          square.equations->begin(slab, Y);

          const auto residual_at = [&](const double step) {
            std::vector<double> moved = Y;
            for (std::size_t i = 0; i < Y.size(); ++i)
              moved[i] += step * direction[i];
            square.equations->assemble(
              moved, {.with_jacobian = step == 0, .differentiates_tau = true});
            return square.equations->residual;
          };
          std::vector<double> product(Y.size());
          residual_at(0);
          square.equations->jacobian.vmult(product, direction);
          const auto high = residual_at(1e-6), low = residual_at(-1e-6);
          for (std::size_t i = 0; i < Y.size(); ++i)
            if (slab.nodes->is_owned(i / 5))
              {
                EXPECT_NEAR(product[i],
                            (high[i] - low[i]) / 2e-6,
                            1e-5 * (1 + std::abs(product[i])))
                  << type << method << i % 5;
              }
        }
  }

  TEST(ParallelNewton, SolvesASlabInFewSteps)
  {
    Square       square("Type=slip", {sway, "Solver/Tolerance=1e-11"});
    auto         Y = square.start_from([](const Point &) {
      return Vector<4>{1, 0, 0, 1};
    });
    Effort       effort;
    LinearSolver linear(square.problem.linear);
    linear.attach(square.equations->jacobian);
    NewtonStep   newton(*square.equations, linear, effort, nullptr);
    const double first = square.norm(square.residual_at(Y));

    Partners      none;
    const Outcome outcome = solve_by_newton(newton, Y, none);
    EXPECT_FALSE(outcome.failure);
    EXPECT_LE(outcome.steps, 10U);
    EXPECT_LT(square.norm(square.residual_at(Y)), 1e-9 * first);
  }
} // namespace pentaflow::tests
