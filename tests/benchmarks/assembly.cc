// The assembly of viscous flow in a cube, and tau alone, by both kernels.

#include <pentaflow/element/shapes.h>
#include <pentaflow/element/tau.h>
#include <pentaflow/slab/slab_builder.h>
#include <pentaflow/solver/interior_terms.h>

#include <benchmark/benchmark.h>

#include <cmath>

#include "operation_count.h"

namespace
{
  using namespace pentaflow;
  using Method = TimeSettings::Method;

  constexpr double width = 1e-4;

  /// A smooth blast in air, at a cell Reynolds number of some tens.
  std::vector<double>
  blast(const Slab &slab)
  {
    std::vector<double> Y;
    for (const Point &x : slab.points)
      {
        const double bump = std::exp(-4 * dot(x, x) / (width * width));
        Y.push_back(1e5 * (1 + bump));
        for (unsigned int i = 0; i < slab.dimension; ++i)
          Y.push_back(200 * bump * x[i] / width);
        Y.push_back(300 + 60 * bump);
      }
    return Y;
  }

  /// The residual and the Jacobian of a slab, added into the global matrix. The
  /// arguments choose `tuned`, and the paper's `direct` tau at all points.
  void
  assembly(benchmark::State  &state,
           const unsigned int dimension,
           const Method       method,
           const unsigned int n_cells)
  {
    const double step = 2 * width / n_cells / 340;
    MeshSettings mesh;
    mesh.dimension    = dimension;
    mesh.upper_corner = {
      {width, dimension > 1 ? width : 0, dimension > 2 ? width : 0, 0}};
    mesh.subdivisions.assign(dimension, n_cells);
    const TimeSettings time{.method   = method,
                            .end_time = method == Method::steady ? 0 : step};
    const auto         builder =
      make_slab_builder(time, mesh, Communicator(), [](const std::string &) {});
    const Slab &slab = builder->build(0, 0, time.end_time);

    Problem problem;
    problem.dimension    = dimension;
    problem.tuned_kernel = state.range(0) == 1;
    if (state.range(1) == 1)
      problem.scheme.stabilization = Stabilization::direct;
    BlockMatrix jacobian(slab.nodes, make_sparsity(slab), dimension + 2);
    const std::vector<double> Y = blast(slab);
    std::vector<double>       residual(Y.size());
    const auto terms = InteriorTerms::create(problem, slab, jacobian.sparsity);
    terms->begin(slab, Y);

    for ([[maybe_unused]] const auto iteration : state)
      terms->add({Y, residual, &jacobian});
    state.counters["cells"] = {static_cast<double>(slab.n_cells()),
                               benchmark::Counter::kIsIterationInvariantRate};
    if (dimension == 3 && method == Method::sst && problem.tuned_kernel &&
        problem.scheme.is_centered())
      state.counters["flops"] = {useful_operations_per_pentatope() *
                                   slab.n_cells(),
                                 benchmark::Counter::kIsIterationInvariantRate};
  }

  /// At one point of a pentatope.
  template <typename Number>
  void
  tau(benchmark::State &state)
  {
    const Gas                  gas;
    const double               h        = width / 16;
    const Matrix<5, 4, Number> vertices = {{{{0., 0., 0., 0.}},
                                            {{h, 0., 0., 0.}},
                                            {{h, h, 0., 0.}},
                                            {{h, h, h, 0.}},
                                            {{h, h, h, 2 * h / 340}}}};
    const auto                 G = Simplex<3, 4>::geometry(vertices, 0).metric;
    const State<3, Number, Scope::plain> s(
      gas, Formulation::conservative, {{1e5, 60., 30., -20., 300.}});
    for ([[maybe_unused]] const auto iteration : state)
      benchmark::DoNotOptimize(Tau<3, 4, Number, Scope::plain>::compute(
        s, s.transport(), {}, G, Stabilization::all_speed, 0));
    state.counters["points"] = {n_lanes<Number>,
                                benchmark::Counter::kIsIterationInvariantRate};
  }

  void
  both_kernels(benchmark::internal::Benchmark *benchmark)
  {
    benchmark->ArgNames({"tuned", "direct"})
      ->Args({0, 0})
      ->Args({1, 0})
      ->Args({1, 1})
      ->Unit(benchmark::kMillisecond);
  }
} // namespace

BENCHMARK_TEMPLATE(tau, double);
BENCHMARK_TEMPLATE(tau, SimdNumber);
BENCHMARK_CAPTURE(assembly, steady_triangles, 2, Method::steady, 128)
  ->Apply(both_kernels);
BENCHMARK_CAPTURE(assembly, steady_tetrahedra, 3, Method::steady, 16)
  ->Apply(both_kernels);
BENCHMARK_CAPTURE(assembly, prisms_1d, 1, Method::fst, 4096)
  ->Apply(both_kernels);
BENCHMARK_CAPTURE(assembly, prisms_2d, 2, Method::fst, 64)->Apply(both_kernels);
BENCHMARK_CAPTURE(assembly, prisms_3d, 3, Method::fst, 12)->Apply(both_kernels);
BENCHMARK_CAPTURE(assembly, triangles, 1, Method::sst, 4096)
  ->Apply(both_kernels);
BENCHMARK_CAPTURE(assembly, tetrahedra, 2, Method::sst, 64)
  ->Apply(both_kernels);
BENCHMARK_CAPTURE(assembly, pentatopes, 3, Method::sst, 12)
  ->Apply(both_kernels);
