#include <pentaflow/linear/block_matrix.h>

#include <algorithm>
#include <numeric>

namespace pentaflow::inline linear
{
  namespace
  {
    /// The cells around each node, in compressed rows.
    class CellsOfNodes
    {
    public:
      CellsOfNodes(const Index                  n_nodes,
                   const std::span<const Index> cell_nodes,
                   const unsigned int           nodes_per_cell)
        : starts(std::size_t{n_nodes} + 2)
        , cells(cell_nodes.size())
      {
        // Each start is stored one place late, and filling moves it home.
        for (const Index node : cell_nodes)
          ++starts[node + 2];
        std::partial_sum(starts.begin(), starts.end(), starts.begin());
        Index cell = 0;
        for (std::size_t i = 0; i < cell_nodes.size(); ++cell)
          for (unsigned int v = 0; v < nodes_per_cell; ++v)
            cells[starts[cell_nodes[i++] + 1]++] = cell;
      }

      std::span<const Index>
      operator[](const Index node) const
      {
        return {cells.data() + starts[node], cells.data() + starts[node + 1]};
      }

    private:
      std::vector<std::size_t> starts;
      std::vector<Index>       cells;
    };
  } // namespace

  Sparsity::Sparsity(const Index                  n_nodes,
                     const std::span<const Index> cell_nodes,
                     const unsigned int           nodes_per_cell)
    : Sparsity(n_nodes, cell_nodes, cell_nodes, nodes_per_cell)
  {
  }

  Sparsity::Sparsity(const Index                  n_nodes,
                     const std::span<const Index> row_nodes,
                     const std::span<const Index> column_nodes,
                     const unsigned int           nodes_per_cell)
    : row_starts(std::size_t{n_nodes} + 1)
  {
    const CellsOfNodes cells_of(n_nodes, row_nodes, nodes_per_cell);
    std::vector<Index> last_seen_in(n_nodes, no_index);
    for (Index row = 0; row < n_nodes; ++row)
      {
        const auto couple = [&](const Index node) {
          if (last_seen_in[node] == row)
            return;
          last_seen_in[node] = row;
          columns.push_back(node);
        };
        couple(row);
        for (const std::size_t cell : cells_of[row])
          for (const Index node :
               column_nodes.subspan(cell * nodes_per_cell, nodes_per_cell))
            couple(node);
        std::sort(columns.data() + row_starts[row],
                  columns.data() + columns.size());
        row_starts[row + 1] = columns.size();
      }
    columns.shrink_to_fit();
  }

  std::size_t
  Sparsity::position(const Index row, const Index column) const
  {
    // Rows are short: counting, which vectorises, beats a binary search.
    unsigned int n_before = 0;
    for (std::size_t p = row_starts[row]; p < row_starts[row + 1]; ++p)
      n_before += columns[p] < column;
    return row_starts[row] + n_before;
  }
} // namespace pentaflow::inline linear
