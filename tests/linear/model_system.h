#pragma once

#include <pentaflow/linear/linear_solver.h>

#include <algorithm>
#include <cmath>
#include <vector>

namespace pentaflow
{
  /**
   * Convection and diffusion of coupled components on a triangulated square.
   * The equations of a node are rotated, so that the diagonal blocks need
   * pivoting, and the left side has identity rows.
   */
  struct Model
  {
    unsigned int block_size = 4;
    Index        side       = 12;

    /// Added to the diagonal. The smaller, the harder.
    double mass       = 0.3;
    double convection = 0.4;

    double
    entry(const Index        row,
          const Index        column,
          const unsigned int i,
          const unsigned int j) const
    {
      if (row % side == 0)
        return row == column && i == j ? 1 : 0;
      const unsigned int component = (i + 1) % block_size;
      if (row == column)
        return component == j ? 1 + mass : 0;
      const double flux =
        component == j ? 1 : 0.3 * std::sin(component + j + 1);
      return (component == j ? -1. / 6 : 0) +
             (column > row ? 1 : -1) * convection * flux / 6;
    }

    static double
    solution(const Index node, const unsigned int component)
    {
      return 1 + std::sin(0.37 * node + component);
    }

    std::vector<Index>
    triangles() const
    {
      std::vector<Index> cells;
      for (Index y = 0; y + 1 < side; ++y)
        for (Index n = y * side; n + 1 < (y + 1) * side; ++n)
          cells.insert(cells.end(),
                       {n, n + 1, n + side + 1, n, n + side + 1, n + side});
      return cells;
    }
  };

  /// One rank's share of a Model, with a known solution.
  class ModelSystem
  {
  public:
    /// The first @p n_idle ranks get no nodes. The others get vertical strips,
    /// so that owned nodes and ghosts are interleaved.
    ModelSystem(const Model        &model,
                const Communicator &communicator,
                const int           n_idle = 0)
      : matrix(distribute(model, communicator, n_idle))
    {
      assemble(model);
    }

    void
    assemble(const Model &model)
    {
      const unsigned int size       = model.block_size;
      const auto &[starts, columns] = matrix.sparsity;
      std::ranges::fill(matrix.entries, 0.);
      exact.clear();
      right_hand_side.clear();
      for (Index row = 0; row < names.size(); ++row)
        for (unsigned int i = 0; i < size; ++i)
          {
            exact.push_back(Model::solution(names[row], i));
            // A solver must not read the ghosts.
            right_hand_side.push_back(matrix.nodes->is_owned(row) ? 0 : NAN);
            if (matrix.nodes->is_owned(row))
              for (std::size_t p = starts[row]; p < starts[row + 1]; ++p)
                for (unsigned int j = 0; j < size; ++j)
                  {
                    const Index  column = names[columns[p]];
                    const double entry  = model.entry(names[row], column, i, j);
                    matrix.block(p)[j * size + i] = entry;
                    right_hand_side.back() +=
                      entry * Model::solution(column, j);
                  }
          }
      solution.assign(exact.size(), NAN);
    }

    LinearSolver::Result
    solve(LinearSolver &solver, const double tolerance)
    {
      return solver.solve(solution, right_hand_side, tolerance);
    }

    /// The largest on this rank, ghosts included.
    double
    error() const
    {
      double largest = 0;
      for (std::size_t i = 0; i < exact.size(); ++i)
        largest = std::isfinite(solution[i]) ?
                    std::max(largest, std::abs(solution[i] - exact[i])) :
                    INFINITY;
      return largest;
    }

    /// The model's number of each local node.
    std::vector<Index>  names;
    BlockMatrix         matrix;
    std::vector<double> exact, right_hand_side, solution;

  private:
    BlockMatrix
    distribute(const Model &model, const Communicator &comm, const int n_idle)
    {
      const auto owner = [&](const Index node) {
        return n_idle + static_cast<int>(node % model.side *
                                         (comm.size() - n_idle) / model.side);
      };
      const std::vector<Index> all = model.triangles();
      std::vector<Index>       cells;
      for (auto cell = all.begin(); cell != all.end(); cell += 3)
        if (std::any_of(cell, cell + 3, [&](const Index node) {
              return owner(node) == comm.rank();
            }))
          cells.insert(cells.end(), cell, cell + 3);

      names = cells;
      std::ranges::sort(names);
      names.erase(std::unique(names.begin(), names.end()), names.end());
      for (Index &node : cells)
        node = std::ranges::lower_bound(names, node) - names.begin();

      std::vector<NodeKey> keys;
      std::vector<int>     owners;
      for (const Index name : names)
        {
          keys.push_back({{name, 0}});
          owners.push_back(owner(name));
        }
      return {std::make_shared<NodeLayout>(comm, keys, owners),
              Sparsity(names.size(), cells, 3),
              model.block_size};
    }
  };
} // namespace pentaflow
