#pragma once

#include <pentaflow/base/add_lanes.h>
#include <pentaflow/element/local_system.h>
#include <pentaflow/solver/interior_terms.h>

#include <cstdint>

namespace pentaflow::inline solver
{
  /// Cells that fill the lanes of a @p Number. Spare lanes repeat the last
  /// cell.
  template <std::size_t n_vertices, typename Number>
  struct Batch
  {
    static constexpr unsigned int width = n_lanes<Number>;

    /// Of each vertex's point or node, the first @p size of @p stride values.
    template <std::size_t size>
    static void
    gather(const Matrix<width, n_vertices, Index> &places,
           const double                           *values,
           const std::size_t                       stride,
           Matrix<n_vertices, size, Number>       &result)
    {
      for (unsigned int lane = 0; lane < width; ++lane)
        for (std::size_t a = 0; a < n_vertices; ++a)
          for (std::size_t k = 0; k < size; ++k)
            set_lane(result[a][k], lane, values[places[lane][a] * stride + k]);
    }

    /// Space first, and time as axis number @p dim if there is one.
    template <std::size_t dim, std::size_t axes>
    static void
    set_vertex(Vector<axes, Number> &vertex,
               const unsigned int    lane,
               const Point          &point)
    {
      for (std::size_t m = 0; m < axes; ++m)
        set_lane(vertex[m], lane, point[m < dim ? m : time_axis]);
    }

    template <std::size_t dim, std::size_t axes>
    void
    gather_vertices(const Slab                       &slab,
                    Matrix<n_vertices, axes, Number> &result) const
    {
      for (unsigned int lane = 0; lane < width; ++lane)
        for (std::size_t a = 0; a < n_vertices; ++a)
          set_vertex<dim>(result[a], lane, slab.points[points[lane][a]]);
    }

    unsigned int                     n_cells = 0;
    Vector<width, Index>             cells;
    Matrix<width, n_vertices, Index> points;
    Matrix<width, n_vertices, Index> nodes;
  };

  /// Walks a list of cells in batches, and adds their local systems to the
  /// global one.
  template <std::size_t n_vertices, std::size_t n, typename Number>
  class Batches
  {
  public:
    using Cells = Batch<n_vertices, Number>;

    /// Finds the place of each block in its matrix row, once.
    void
    locate_blocks(const Slab                  &slab,
                  const std::span<const Index> cell_points,
                  const Sparsity              &sparsity)
    {
      places.resize(cell_points.size() / n_vertices);
      for (std::size_t c = 0; c < places.size(); ++c)
        for (std::size_t a = 0; a < n_vertices; ++a)
          {
            const Index row =
              slab.node_of_point[cell_points[c * n_vertices + a]];
            for (std::size_t b = 0; b < n_vertices; ++b)
              places[c][a][b] =
                sparsity.position(
                  row, slab.node_of_point[cell_points[c * n_vertices + b]]) -
                sparsity.row_starts[row];
          }
    }

    /// Calls @p work for batches of all cells, or of those with a @p wanted
    /// node.
    template <typename Work>
    static void
    for_each(const Slab                  &slab,
             const std::span<const Index> cell_points,
             const std::vector<bool>     *wanted,
             const Work                  &work)
    {
      Cells batch;
      for (Index c = 0; c < cell_points.size() / n_vertices; ++c)
        {
          const unsigned int lane      = batch.n_cells;
          bool               is_wanted = wanted == nullptr;
          for (std::size_t a = 0; a < n_vertices; ++a)
            {
              batch.points[lane][a] = cell_points[c * n_vertices + a];
              batch.nodes[lane][a]  = slab.node_of_point[batch.points[lane][a]];
              is_wanted = is_wanted || (*wanted)[batch.nodes[lane][a]];
            }
          batch.cells[lane] = c;
          if (is_wanted && ++batch.n_cells == Cells::width)
            {
              work(batch);
              batch.n_cells = 0;
            }
        }
      if (batch.n_cells == 0)
        return;
      for (unsigned int lane = batch.n_cells; lane < Cells::width; ++lane)
        {
          batch.cells[lane]  = batch.cells[lane - 1];
          batch.points[lane] = batch.points[lane - 1];
          batch.nodes[lane]  = batch.nodes[lane - 1];
        }
      work(batch);
    }

    void
    scatter(const Cells                              &batch,
            const LocalSystem<n_vertices, n, Number> &system,
            const std::span<double>                   residual,
            BlockMatrix                              *jacobian) const
    {
      for (unsigned int lane = 0; lane < batch.n_cells; ++lane)
        for (std::size_t a = 0; a < n_vertices; ++a)
          for (std::size_t k = 0; k < n; ++k)
            residual[batch.nodes[lane][a] * n + k] +=
              get_lane(system.residual[a][k], lane);
      if (jacobian == nullptr)
        return;

      for (std::size_t a = 0; a < n_vertices; ++a)
        for (std::size_t b = 0; b < n_vertices; ++b)
          {
            Vector<Cells::width, double *> blocks = {};
            for (unsigned int lane = 0; lane < batch.n_cells; ++lane)
              if (const Index row = batch.nodes[lane][a];
                  jacobian->nodes->is_owned(row))
                blocks[lane] =
                  &jacobian->entries[(jacobian->sparsity.row_starts[row] +
                                      places[batch.cells[lane]][a][b]) *
                                     n * n];
            add_lanes(system.jacobian[a][b], blocks);
          }
    }

  private:
    std::vector<Matrix<n_vertices, n_vertices, std::uint16_t>> places;
  };
} // namespace pentaflow::inline solver
