#include "eddy_terms.h"

#include <pentaflow/element/eddy_kernel.h>

#include "solver/assembly/batches.h"

namespace pentaflow::inline solver
{
  namespace
  {
    /// W (eddy^+ - eddy^-) on simplices of a time level. Those @p above have
    /// the test functions, and those @p below the older @p values, which may be
    /// the unknowns themselves.
    template <std::size_t dim>
    void
    add_jumps(const Slab                   &slab,
              const std::span<const Index>  above,
              const std::span<const Index>  below,
              const std::span<const double> values,
              const Assembly               &assembly)
    {
      constexpr std::size_t n = Variables(dim, true).size(), eddy = n - 1,
                            size = dim + 1;
      const bool   is_inner      = above.data() != below.data();
      BlockMatrix *jacobian      = assembly.jacobian;

      for (std::size_t first = 0; first < above.size(); first += size)
        {
          Matrix<size, 4> vertices;
          for (std::size_t a = 0; a < size; ++a)
            vertices[a] = slab.points[above[first + a]];
          const double volume = SimplexGeometry<dim, double>(vertices).volume;

          Matrix<size, size> masses = {};
          for (std::size_t q = 0; q < size; ++q)
            {
              const auto N = simplex_point<dim>(q);
              for (std::size_t a = 0; a < size; ++a)
                add(masses[a],
                    N[a] * volume / size *
                      coordinate_weight(slab.coordinates, combine(N, vertices)),
                    N);
            }

          for (std::size_t a = 0; a < size; ++a)
            for (std::size_t b = 0; b < size; ++b)
              {
                const Index row    = slab.node_of_point[above[first + a]],
                            after  = slab.node_of_point[above[first + b]],
                            before = slab.node_of_point[below[first + b]];
                assembly.residual[row * n + eddy] +=
                  masses[a][b] *
                  (assembly.Y[after * n + eddy] - values[before * n + eddy]);
                if (jacobian == nullptr || !slab.nodes->is_owned(row))
                  continue;
                jacobian->block(jacobian->sparsity.position(
                  row, after))[eddy * n + eddy] += masses[a][b];
                if (is_inner)
                  jacobian->block(jacobian->sparsity.position(
                    row, before))[eddy * n + eddy] -= masses[a][b];
              }
        }
    }

    template <typename Shape>
    class Terms : public EddyTerms
    {
    public:
      Terms(const Problem &problem, const Slab &first, const Sparsity &sparsity)
        : kernel(problem.gas, problem.scheme)
      {
        cells.locate_blocks(first, first.cell_points, sparsity);
      }

      void
      add(const Slab                   &slab,
          const std::span<const double> Y_before,
          const std::span<const double> distances,
          const Assembly               &assembly) override
      {
        Cells::for_each(
          slab, slab.cell_points, nullptr, [&](const auto &batch) {
            batch.template gather_vertices<dim>(slab, kernel.vertices);
            kernel.parents = kernel.vertices;
            kernel.is_cut =
              batch.template take_parents<dim>(slab, kernel.parents);
            batch.gather(batch.nodes, assembly.Y.data(), n, kernel.Y);
            batch.gather(
              batch.nodes, distances.data(), 1, kernel.wall_distances);
            kernel.integrate(assembly.jacobian != nullptr);
            cells.scatter_last_row(batch,
                                   kernel.residual,
                                   kernel.jacobian,
                                   assembly.residual,
                                   assembly.jacobian);
          });
        add_jumps<dim>(slab, slab.bottom, slab.bottom, Y_before, assembly);
        add_jumps<dim>(
          slab, slab.inner_bottoms, slab.inner_tops, assembly.Y, assembly);
      }

    private:
      static constexpr std::size_t dim = Shape::dim, n = EddyKernel<Shape>::n;
      using Cells = Batches<Shape::n_vertices, n_variables(dim), SimdNumber>;

      EddyKernel<Shape> kernel;
      Cells             cells;
    };
  } // namespace

  std::unique_ptr<EddyTerms>
  EddyTerms::create(const Problem  &problem,
                    const Slab     &slab,
                    const Sparsity &sparsity)
  {
    return with_shape(
      slab, [&]<typename Shape>() -> std::unique_ptr<EddyTerms> {
        if constexpr (Shape::dim > 1)
          return std::make_unique<Terms<Shape>>(problem, slab, sparsity);
        else
          throw std::logic_error("One dimension has no turbulence.");
      });
  }
} // namespace pentaflow::inline solver
