// The linear algebra of a pentatope mesh: 65,536 nodes with up to 31 blocks a
// row. At block size 5 the matrix takes 350 MB, far more than any cache.

#include <pentaflow/linear/block_ilu.h>
#include <pentaflow/linear/linear_solver.h>

#include <benchmark/benchmark.h>

#include <algorithm>
#include <array>
#include <random>

namespace pentaflow
{
  namespace
  {
    constexpr Index side = 16, n_lattice_nodes = side * side * side * side;
    constexpr std::size_t unlimited = -1;

    /// Kuhn's split of a lattice: a pentatope for each order of the four axes.
    std::vector<Index>
    lattice_pentatopes()
    {
      std::array<Index, 4> steps{{1, side, side * side, side * side * side}};
      std::vector<Index>   cells;
      for (Index corner = 0; corner < n_lattice_nodes; ++corner)
        if (std::ranges::all_of(steps, [&](const Index step) {
              return corner / step % side + 1 < side;
            }))
          do
            {
              cells.push_back(corner);
              for (const Index step : steps)
                cells.push_back(cells.back() + step);
            }
          while (std::next_permutation(steps.begin(), steps.end()));
      return cells;
    }

    /// Random entries, with a dominant diagonal.
    BlockMatrix
    random_matrix(Sparsity sparsity, const unsigned int size)
    {
      const auto  n_nodes = static_cast<Index>(sparsity.row_starts.size() - 1);
      BlockMatrix matrix(
        std::make_shared<NodeLayout>(Communicator(MPI_COMM_SELF),
                                     std::vector<NodeKey>(n_nodes),
                                     std::vector<int>(n_nodes)),
        std::move(sparsity),
        size);
      std::minstd_rand                      random(1);
      std::uniform_real_distribution<float> entry(-0.03F, 0.03F);
      std::ranges::generate(matrix.entries, [&] { return entry(random); });
      for (Index row = 0; row < n_nodes; ++row)
        for (unsigned int i = 0; i < size; ++i)
          matrix.block(matrix.sparsity.position(row, row))[i * size + i] = 1;
      return matrix;
    }

    BlockMatrix
    lattice_matrix(const benchmark::State &state)
    {
      static const Sparsity sparsity(n_lattice_nodes, lattice_pentatopes(), 5);
      return random_matrix(sparsity, state.range(0));
    }

    benchmark::Counter
    rate(const std::size_t amount)
    {
      return {static_cast<double>(amount),
              benchmark::Counter::kIsIterationInvariantRate};
    }

    /// The bytes of @p n_blocks blocks with their column indices.
    template <typename Number>
    std::size_t
    bytes(const BlockMatrix &matrix, const std::size_t n_blocks)
    {
      return n_blocks *
             (sizeof(Number) * matrix.block_size * matrix.block_size +
              sizeof(Index));
    }

    void
    sparsity(benchmark::State &state)
    {
      const std::vector<Index> cells = lattice_pentatopes();
      for ([[maybe_unused]] const auto iteration : state)
        benchmark::DoNotOptimize(Sparsity(n_lattice_nodes, cells, 5));
      state.counters["cells"] = rate(cells.size() / 5);
    }

    void
    product(benchmark::State &state)
    {
      const BlockMatrix         matrix = lattice_matrix(state);
      const std::vector<double> source(n_lattice_nodes * matrix.block_size, 1);
      std::vector<double>       result(source.size());
      for ([[maybe_unused]] const auto iteration : state)
        matrix.vmult(result, source);
      state.counters["bytes"] =
        rate(bytes<double>(matrix, matrix.sparsity.columns.size()));
    }

    void
    ilu_pattern(benchmark::State &state)
    {
      const BlockMatrix matrix = lattice_matrix(state);
      for ([[maybe_unused]] const auto iteration : state)
        BlockIlu::create(matrix, state.range(1), unlimited);
    }

    void
    ilu_factorization(benchmark::State &state)
    {
      const BlockMatrix matrix = lattice_matrix(state);
      const auto  ilu = BlockIlu::create(matrix, state.range(1), unlimited);
      std::size_t n_products = 0;
      for ([[maybe_unused]] const auto iteration : state)
        n_products = ilu->factorize();
      state.counters["products"] = rate(n_products);
      state.counters["bytes"] =
        rate(bytes<double>(matrix, matrix.sparsity.columns.size()) +
             bytes<float>(matrix, ilu->n_blocks()));
    }

    void
    ilu_sweep(benchmark::State &state)
    {
      const BlockMatrix matrix = lattice_matrix(state);
      const auto ilu = BlockIlu::create(matrix, state.range(1), unlimited);
      ilu->factorize();
      std::vector<double> vector(n_lattice_nodes * matrix.block_size);
      for ([[maybe_unused]] const auto iteration : state)
        {
          std::ranges::fill(vector, 1.);
          ilu->solve(vector);
        }
      state.counters["bytes"] = rate(bytes<float>(matrix, ilu->n_blocks()));
    }

    /// A whole solve of 5000 unknowns on a line, where overheads show.
    void
    small_solve(benchmark::State &state)
    {
      constexpr Index    n_nodes = 1667;
      std::vector<Index> cells;
      for (Index node = 1; node < n_nodes; ++node)
        cells.insert(cells.end(), {node - 1, node});
      BlockMatrix  matrix = random_matrix(Sparsity(n_nodes, cells, 2), 3);
      LinearSolver solver({});
      solver.attach(matrix);
      const std::vector<double> right_hand_side(3 * n_nodes, 1);
      std::vector<double>       solution(3 * n_nodes);
      for ([[maybe_unused]] const auto iteration : state)
        {
          solver.matrix_changed();
          solver.solve(solution, right_hand_side, 1e-4);
        }
    }

    void
    sizes_and_fills(benchmark::internal::Benchmark *const family)
    {
      family->ArgNames({"block", "fill"})
        ->ArgsProduct({{3, 4, 5}, {0, 1}})
        ->Unit(benchmark::kMillisecond);
    }
  } // namespace

  BENCHMARK(sparsity)->Unit(benchmark::kMillisecond);
  BENCHMARK(product)->ArgName("block")->DenseRange(3, 5)->Unit(
    benchmark::kMillisecond);
  BENCHMARK(ilu_pattern)->Apply(sizes_and_fills);
  BENCHMARK(ilu_factorization)->Apply(sizes_and_fills);
  BENCHMARK(ilu_sweep)->Apply(sizes_and_fills);
  BENCHMARK(small_solve)->Unit(benchmark::kMicrosecond);
} // namespace pentaflow
