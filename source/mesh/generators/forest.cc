#include <pentaflow/base/error.h>
#include <pentaflow/base/machine.h>
#include <pentaflow/geometry/simplices.h>
#include <pentaflow/mesh/size_limit.h>

#include <deal.II/distributed/tria.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/grid_tools.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "box.h"
#include "mesh/settings_queries.h"

namespace pentaflow::inline mesh
{
  namespace
  {
    /// Refines a triangulation in which the box's subdivisions have unit size,
    /// so that all coordinates are exact.
    template <int dim>
    class ForestBuilder
    {
    public:
      ForestBuilder(dealii::Triangulation<dim> &empty,
                    const MeshSettings         &box,
                    const std::array<bool, 3>  &periodic_axes,
                    const Communicator         &comm)
        : triangulation(empty)
        , settings(box)
        , periodic(periodic_axes)
        , communicator(comm)
        , share(share_of_machine(comm))
      {
      }

      Forest
      build()
      {
        unsigned int uniform = 0;
        communicator.collectively([&] {
          if (settings.refinements.is_constant())
            uniform = refinements_at(settings, {});
          double n_cubes = std::pow(2.0, dim * uniform);
          for (const unsigned int n : settings.subdivisions)
            n_cubes *= n;
          require_room_for(n_cubes * factorial(dim), share);
        });

        make_coarse_mesh();
        triangulation.refine_global(base_level + uniform);
        if (!has_equal_cubes(settings))
          while (flag_cells())
            triangulation.execute_coarsening_and_refinement();
        return collect_cubes();
      }

    private:
      using Cell = typename dealii::Triangulation<dim>::active_cell_iterator;

      /// Every rank holds the coarse mesh, so it is made as small as can be.
      void
      make_coarse_mesh()
      {
        unsigned int bits = 0;
        for (const unsigned int n : settings.subdivisions)
          bits |= n;
        base_level = std::countr_zero(bits);

        std::vector<unsigned int> repetitions;
        dealii::Point<dim>        end;
        for (unsigned int axis = 0; axis < dim; ++axis)
          {
            repetitions.push_back(settings.subdivisions[axis] >> base_level);
            end[axis] = settings.subdivisions[axis];
          }
        dealii::GridGenerator::subdivided_hyper_rectangle(
          triangulation, repetitions, dealii::Point<dim>(), end, true);
        if constexpr (dim > 1)
          if (!has_equal_cubes(settings))
            join_periodic_sides();
      }

      void
      join_periodic_sides()
      {
        std::vector<dealii::GridTools::PeriodicFacePair<
          typename dealii::Triangulation<dim>::cell_iterator>>
          pairs;
        for (unsigned int axis = 0; axis < dim; ++axis)
          if (periodic[axis])
            dealii::GridTools::collect_periodic_faces(
              triangulation, 2 * axis, 2 * axis + 1, axis, pairs);
        if (!pairs.empty())
          triangulation.add_periodicity(pairs);
      }

      /// In 1D every rank has the serial triangulation, and the root counts.
      bool
      is_own(const Cell &cell) const
      {
        return dim == 1 ? communicator.is_root() : cell->is_locally_owned();
      }

      /// How many more times the field asks to halve @p cell at @p place.
      int
      halvings_left(const Cell &cell, const dealii::Point<dim> &place) const
      {
        Point fractions = {};
        for (unsigned int axis = 0; axis < dim; ++axis)
          fractions[axis] = place[axis] / settings.subdivisions[axis];
        return static_cast<int>(
                 base_level +
                 refinements_at(
                   settings,
                   scaled(settings, point_in_box(settings, fractions)))) -
               cell->level();
      }

      bool
      is_halved_by_adaptation(const Cell &cell) const
      {
        if (!settings.adapted)
          return false;
        const unsigned int level = cell->level() - base_level;
        CubeName           name  = {{0, 0, 0, level}};
        for (unsigned int axis = 0; axis < dim; ++axis)
          name[axis] = std::lround(
            std::ldexp(cell->vertex(0)[axis], static_cast<int>(level)));
        return std::ranges::binary_search(settings.adapted->halved, name);
      }

      /// The cells that a flagged @p cell will become at least.
      double
      count_descendants(const Cell &cell) const
      {
        int halvings = halvings_left(cell, cell->center());
        for (const unsigned int v : cell->vertex_indices())
          halvings = std::min(
            halvings,
            halvings_left(cell, (cell->center() + cell->vertex(v)) / 2));
        return std::pow(2.0, dim * std::max(halvings, 1));
      }

      /// Collective. Whether any cell is to be refined.
      bool
      flag_cells()
      {
        bool   flagged = false;
        double n_cubes = 0;
        communicator.collectively([&] {
          for (const Cell &cell : triangulation.active_cell_iterators())
            if (cell->is_locally_owned())
              {
                const bool refine = is_halved_by_adaptation(cell) ||
                                    halvings_left(cell, cell->center()) > 0;
                if (refine)
                  cell->set_refine_flag();
                if (is_own(cell))
                  n_cubes += refine ? count_descendants(cell) : 1;
                flagged = flagged || refine;
              }
        });
        n_cubes = communicator.sum(n_cubes);
        communicator.collectively(
          [&] { require_room_for(n_cubes * factorial(dim), share); });
        flagged = communicator.any(flagged);
        if (flagged && dim > 1 &&
            triangulation.n_global_levels() > deepest_level)
          throw input_error(
            "Mesh/Refinements asks for more levels than p4est has. Lower it.");
        return flagged;
      }

      Forest
      collect_cubes() const
      {
        const unsigned int  finest = triangulation.n_global_levels() - 1;
        const std::uint64_t unit   = std::uint64_t{1} << (finest - base_level);

        Forest forest;
        forest.periodic = periodic;
        for (unsigned int axis = 0; axis < dim; ++axis)
          forest.end[axis] = settings.subdivisions[axis] * unit;
        for (const Cell &cell : triangulation.active_cell_iterators())
          if (is_own(cell) || cell->is_ghost())
            {
              Cube cube = {{}, std::uint64_t{1} << (finest - cell->level())};
              for (unsigned int axis = 0; axis < dim; ++axis)
                cube.origin[axis] = std::llround(cell->vertex(0)[axis] *
                                                 static_cast<double>(unit));
              (is_own(cell) ? forest.own : forest.ghosts).push_back(cube);
            }
        return forest;
      }

      static constexpr unsigned int deepest_level = dim == 3 ? 18 : 29;

      dealii::Triangulation<dim> &triangulation;
      const MeshSettings         &settings;
      std::array<bool, 3>         periodic;
      const Communicator         &communicator;
      double                      share;

      /// The level of the cells that Mesh/Subdivisions counts.
      unsigned int base_level = 0;
    };

    template <int dim>
    Forest
    build(const MeshSettings        &settings,
          const std::array<bool, 3> &periodic,
          const Communicator        &communicator)
    {
      dealii::parallel::distributed::Triangulation<dim> triangulation(
        communicator.handle());
      return ForestBuilder<dim>(triangulation, settings, periodic, communicator)
        .build();
    }
  } // namespace

  Forest
  build_forest(const MeshSettings        &settings,
               const std::array<bool, 3> &periodic,
               const Communicator        &communicator)
  {
    if (settings.dimension == 2)
      return build<2>(settings, periodic, communicator);
    if (settings.dimension == 3)
      return build<3>(settings, periodic, communicator);
    dealii::Triangulation<1> line;
    return ForestBuilder<1>(line, settings, periodic, communicator).build();
  }
} // namespace pentaflow::inline mesh
