#include <deal.II/base/index_set.h>
#include <deal.II/lac/trilinos_precondition.h>
#include <deal.II/lac/trilinos_solver.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>
#include <deal.II/lac/trilinos_sparsity_pattern.h>
#include <deal.II/lac/trilinos_vector.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <numeric>

#include "global_numbers.h"
#include "linear/block.h"
#include "preconditioner.h"

namespace pentaflow::inline linear
{
  namespace
  {
    namespace Trilinos = dealii::TrilinosWrappers;
    using Kind         = LinearSettings::Preconditioner;
    using GlobalIndex  = dealii::types::global_dof_index;
    using Inverse      = std::function<void(Trilinos::MPI::Vector &,
                                       const Trilinos::MPI::Vector &)>;

    template <typename Method, typename Settings>
    Inverse
    make_inverse(const Trilinos::SparseMatrix &matrix, const Settings &settings)
    {
      const auto method = std::make_shared<Method>();
      method->initialize(matrix, settings);
      return [method](auto &result, const auto &source) {
        method->vmult(result, source);
      };
    }

    Inverse
    make_direct_inverse(const Trilinos::SparseMatrix &matrix)
    {
      const auto control = std::make_shared<dealii::SolverControl>();
      const auto solver  = std::make_shared<Trilinos::SolverDirect>(*control);
      solver->initialize(matrix);
      return [control, solver](auto &result, const auto &source) {
        solver->solve(result, source);
      };
    }

    /// Plain aggregation of one constant per component, and an ILU smoother:
    /// smoothed aggregation and point smoothers fail on convection.
    Teuchos::ParameterList
    amg_settings(const unsigned int block_size, const unsigned int fill)
    {
      Teuchos::ParameterList list;
      list.set("ML output", 0);
      list.set("PDE equations", static_cast<int>(block_size));
      list.set("max levels", 10);
      list.set("aggregation: type", "Uncoupled");
      list.set("aggregation: damping factor", 0.);
      list.set("smoother: type", "ILU");
      list.set("smoother: sweeps", 1);
      list.set("smoother: pre or post", "post");
      list.set("smoother: ifpack overlap", 1);
      list.set("smoother: ifpack level-of-fill", static_cast<double>(fill));
      list.set("coarse: type", "Amesos-KLU");
      list.set("coarse: max size", 1000);
      return list;
    }

    /// The ranks that own nodes. Trilinos is kept away from the others.
    struct BusyRanks
    {
      explicit BusyRanks(const NodeLayout &nodes)
      {
        MPI_Comm_split(nodes.communicator().handle(),
                       nodes.n_owned() > 0 ? 0 : MPI_UNDEFINED,
                       0,
                       &handle);
      }

      BusyRanks(const BusyRanks &) = delete;

      ~BusyRanks()
      {
        if (handle != MPI_COMM_NULL)
          MPI_Comm_free(&handle);
      }

      MPI_Comm handle = MPI_COMM_NULL;
    };

    /**
     * Works on a scalar copy of the matrix. Trilinos' ILU does not pivot, so
     * each block row is first multiplied by the inverse of its diagonal block.
     */
    template <unsigned int size>
    class TrilinosPreconditioner final : public Preconditioner
    {
    public:
      TrilinosPreconditioner(const BlockMatrix &block_matrix, const Kind method)
        : matrix(block_matrix)
        , kind(method)
        , busy_ranks(*matrix.nodes)
        , numbers(global_numbers(*matrix.nodes))
      {
        for (Index node = 0; node < matrix.nodes->size(); ++node)
          if (matrix.nodes->is_owned(node))
            rows.push_back(node);
        const double n_nodes =
          matrix.nodes->communicator().sum(matrix.nodes->n_owned());
        if (!rows.empty())
          allocate(static_cast<GlobalIndex>(n_nodes) * size);
      }

      bool
      set_fill(const unsigned int level) override
      {
        fill = level;
        return fill <= (kind == Kind::direct ? 0 : 3);
      }

      double
      factorize() override
      {
        const Communicator &communicator = matrix.nodes->communicator();
        inverse                          = nullptr;
        failed = communicator.any(!rows.empty() && !copy_entries());
        if (!failed)
          failed = communicator.any(!rows.empty() && !build_inverse());

        // Trilinos counts no operations; these are typical.
        return kind == Kind::direct ? 30 : 15 * (fill + 1);
      }

      void
      apply(const std::span<double> vector) override
      {
        if (failed)
          std::ranges::fill(vector, std::numeric_limits<double>::quiet_NaN());
        if (failed || rows.empty())
          return;
        for (std::size_t i = 0; i < rows.size(); ++i)
          (scalings[i] * &vector[std::size_t{rows[i]} * size])
            .store(source.begin() + i * size);
        inverse(result, source);
        for (std::size_t i = 0; i < rows.size(); ++i)
          std::copy_n(result.begin() + i * size,
                      size,
                      &vector[std::size_t{rows[i]} * size]);
      }

    private:
      GlobalIndex
      global_index(const Index node, const unsigned int component) const
      {
        return static_cast<GlobalIndex>(numbers[node] * size + component);
      }

      void
      list_columns(const Index row, std::vector<GlobalIndex> &indices) const
      {
        indices.clear();
        for (const Index column : matrix.sparsity.columns_of(row))
          for (unsigned int j = 0; j < size; ++j)
            indices.push_back(global_index(column, j));
      }

      void
      allocate(const GlobalIndex n_unknowns)
      {
        dealii::IndexSet owned(n_unknowns);
        owned.add_range(global_index(rows.front(), 0),
                        global_index(rows.back(), size));
        source.reinit(owned, busy_ranks.handle);
        result.reinit(owned, busy_ranks.handle);

        std::vector<GlobalIndex> indices;
        std::size_t              longest = 0;
        for (const Index row : rows)
          longest = std::max(longest, matrix.sparsity.columns_of(row).size());
        Trilinos::SparsityPattern pattern(
          owned, busy_ranks.handle, static_cast<GlobalIndex>(longest * size));
        for (const Index row : rows)
          {
            list_columns(row, indices);
            for (unsigned int i = 0; i < size; ++i)
              pattern.add_entries(
                global_index(row, i), indices.begin(), indices.end());
          }
        pattern.compress();
        copy.reinit(pattern);
      }

      /// Returns whether all entries are finite.
      bool
      copy_entries()
      {
        const auto              &starts = matrix.sparsity.row_starts;
        std::vector<GlobalIndex> indices;
        std::array<std::vector<double>, size> values;
        bool                                  finite = true;
        scalings.clear();
        for (const Index row : rows)
          {
            scalings.push_back(invert(Block<double, size>::load(
              matrix.block(matrix.sparsity.position(row, row)))));
            list_columns(row, indices);
            for (std::size_t j = 0; j < indices.size(); ++j)
              {
                const auto column =
                  scalings.back() * (matrix.block(starts[row]) + j * size);
                for (unsigned int i = 0; i < size; ++i)
                  {
                    values[i].push_back(column[i]);
                    finite = finite && std::isfinite(column[i]);
                  }
              }
            for (unsigned int i = 0; i < size; ++i)
              {
                copy.set(global_index(row, i), indices, values[i]);
                values[i].clear();
              }
          }
        copy.compress(dealii::VectorOperation::insert);
        return finite;
      }

      /// Returns false if Trilinos finds the matrix singular.
      bool
      build_inverse()
      {
        using Ilu = Trilinos::PreconditionILU;
        try
          {
            if (kind == Kind::direct)
              inverse = make_direct_inverse(copy);
            else if (kind == Kind::trilinos_amg)
              inverse = make_inverse<Trilinos::PreconditionAMG>(
                copy, amg_settings(size, fill));
            else
              inverse = make_inverse<Ilu>(
                copy, Ilu::AdditionalData(fill, 0, 1, /*overlap=*/1));
            return true;
          }
        catch (const dealii::ExceptionBase &)
          {
            return false;
          }
      }

      const BlockMatrix         &matrix;
      Kind                       kind;
      unsigned int               fill   = 0;
      bool                       failed = false;
      BusyRanks                  busy_ranks;
      std::vector<std::uint64_t> numbers;

      /// The owned nodes, and the inverses of their diagonal blocks.
      std::vector<Index>               rows;
      std::vector<Block<double, size>> scalings;

      Trilinos::SparseMatrix copy;
      Trilinos::MPI::Vector  source;
      Trilinos::MPI::Vector  result;
      Inverse                inverse;
    };
  } // namespace

  std::unique_ptr<Preconditioner>
  make_trilinos_preconditioner(const BlockMatrix &matrix, const Kind kind)
  {
    return with_block_size(
      matrix.block_size,
      [&](const auto size) -> std::unique_ptr<Preconditioner> {
        return std::make_unique<TrilinosPreconditioner<size>>(matrix, kind);
      });
  }
} // namespace pentaflow::inline linear
