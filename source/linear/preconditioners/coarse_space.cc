#include "coarse_space.h"

#include <algorithm>

#include "aggregates.h"
#include "linear/block.h"

namespace pentaflow::inline linear
{
  namespace
  {
    /// The pattern of A P.
    Sparsity
    merge_columns(const Sparsity &fine, const Aggregates &aggregates)
    {
      Sparsity merged;
      merged.row_starts = {0};
      for (Index row = 0; row < aggregates.of_node.size(); ++row)
        {
          for (const Index column : fine.columns_of(row))
            merged.columns.push_back(aggregates.of_node[column]);
          const std::span added =
            std::span(merged.columns).subspan(merged.row_starts.back());
          std::ranges::sort(added);
          merged.columns.resize(
            merged.columns.size() -
            (added.end() - std::unique(added.begin(), added.end())));
          merged.row_starts.push_back(merged.columns.size());
        }
      return merged;
    }

    /// That of P^T A P, from that of A P.
    Sparsity
    merge_rows(const Sparsity &half, const Aggregates &aggregates)
    {
      std::vector<Index> rows;
      for (Index row = 0; row < aggregates.of_node.size(); ++row)
        rows.resize(half.row_starts[row + 1], aggregates.of_node[row]);
      return {aggregates.layout->size(), rows, half.columns, 1};
    }

    template <unsigned int size>
    class FixedSizeSpace final : public CoarseSpace
    {
    public:
      explicit FixedSizeSpace(const BlockMatrix &block_matrix)
        : matrix(block_matrix)
        , nodes(*matrix.nodes)
        , aggregates(nodes, matrix.sparsity)
        , images(merge_columns(matrix.sparsity, aggregates))
        , image_entries(images.columns.size() * area + column_padding)
        , coarse_matrix(aggregates.layout, merge_rows(images, aggregates), size)
      {
        coarse_solver.smoother = make_schwarz_preconditioner(coarse_matrix);
        if (!coarse_solver.set_fill(2))
          coarse_solver.set_fill(0);
        // Where most ranks are down to one node, there is little left to merge.
        if (const Communicator &ranks = nodes.communicator();
            2 * ranks.total(aggregates.layout->n_owned()) <
            ranks.total(nodes.n_owned()))
          coarse_solver.coarse = create(coarse_matrix);
      }

      void
      factorize() override
      {
        find_free_unknowns();
        std::ranges::fill(image_entries, 0.F);
        std::ranges::fill(coarse_matrix.entries, 0.);
        for (Index row = 0; row < nodes.size(); ++row)
          if (nodes.is_owned(row))
            project(row);
        coarse_solver.factorize();
      }

      [[gnu::flatten]] void
      apply(const std::span<double> vector, Preconditioner &smoother) override
      {
        correction.assign(std::size_t{aggregates.layout->size()} * size, 0.);
        for (std::size_t node = 0; node < nodes.size(); ++node)
          if (nodes.is_owned(node))
            for (unsigned int k = 0; k < size; ++k)
              correction_at(node)[k] +=
                is_free[node * size + k] * vector[node * size + k];

        coarse_solver.apply(correction);
        aggregates.layout->update_ghosts(correction, size);

        for (std::size_t node = 0; node < nodes.size(); ++node)
          {
            auto rest =
              Column<double, size>::load_exactly(&vector[node * size]);
            for (auto p = images.row_starts[node];
                 p < images.row_starts[node + 1];
                 ++p)
              rest -= Block<double, size>::load(&image_entries[p * area]) *
                      &correction[std::size_t{images.columns[p]} * size];
            rest.store(&vector[node * size]);
          }
        smoother.apply(vector);
        for (std::size_t node = 0; node < nodes.size(); ++node)
          for (unsigned int k = 0; k < size; ++k)
            vector[node * size + k] +=
              is_free[node * size + k] * correction_at(node)[k];
      }

    private:
      static constexpr std::size_t area = std::size_t{size} * size;

      double *
      correction_at(const Index node)
      {
        return &correction[std::size_t{aggregates.of_node[node]} * size];
      }

      /// The row of an imposed unknown has no entries at other nodes.
      void
      find_free_unknowns()
      {
        const auto &[starts, columns] = matrix.sparsity;
        is_free.assign(std::size_t{nodes.size()} * size, 0);
        for (Index row = 0; row < nodes.size(); ++row)
          for (unsigned int k = 0; k < size && nodes.is_owned(row); ++k)
            {
              double &flag = is_free[std::size_t{row} * size + k];
              for (auto p = starts[row]; p < starts[row + 1] && flag == 0; ++p)
                for (unsigned int j = 0; j < size; ++j)
                  if (columns[p] != row && matrix.block(p)[j * size + k] != 0)
                    flag = 1;
            }
        nodes.update_ghosts(is_free, size);
      }

      /// Adds a @p row of A to A P and to P^T A P.
      void
      project(const Index row)
      {
        const auto &[starts, columns] = matrix.sparsity;
        for (auto p = starts[row]; p < starts[row + 1]; ++p)
          {
            float *const image =
              &image_entries[images.position(row,
                                             aggregates.of_node[columns[p]]) *
                             area];
            const double *const block = &matrix.entries[p * area];
            const double *const is_kept =
              &is_free[std::size_t{columns[p]} * size];
            for (unsigned int j = 0; j < size; ++j)
              for (unsigned int i = 0; i < size; ++i)
                image[j * size + i] +=
                  static_cast<float>(is_kept[j] * block[j * size + i]);
          }

        const double *const is_kept = &is_free[std::size_t{row} * size];
        for (auto p = images.row_starts[row]; p < images.row_starts[row + 1];
             ++p)
          {
            double *const block =
              coarse_matrix.block(coarse_matrix.sparsity.position(
                aggregates.of_node[row], images.columns[p]));
            for (unsigned int j = 0; j < size; ++j)
              for (unsigned int i = 0; i < size; ++i)
                block[j * size + i] +=
                  is_kept[i] * image_entries[p * area + j * size + i];
          }
      }

      const BlockMatrix &matrix;
      const NodeLayout  &nodes;
      Aggregates         aggregates;

      /// 1 or 0, for each unknown.
      std::vector<double> is_free;

      /// A P, whose product costs a fifth of one by A.
      Sparsity           images;
      std::vector<float> image_entries;

      BlockMatrix            coarse_matrix;
      TwoLevelPreconditioner coarse_solver;
      std::vector<double>    correction;
    };
  } // namespace

  std::unique_ptr<CoarseSpace>
  CoarseSpace::create(const BlockMatrix &matrix)
  {
    constexpr unsigned int fewest_nodes = 500;
    if (matrix.nodes->communicator().total(matrix.nodes->n_owned()) <
        fewest_nodes)
      return nullptr;
    return with_block_size(
      matrix.block_size, [&](const auto size) -> std::unique_ptr<CoarseSpace> {
        return std::make_unique<FixedSizeSpace<size>>(matrix);
      });
  }
} // namespace pentaflow::inline linear
