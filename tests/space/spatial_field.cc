#include <pentaflow/base/error.h>
#include <pentaflow/geometry/simplices.h>
#include <pentaflow/mesh/triangulation.h>
#include <pentaflow/space/field_cache.h>
#include <pentaflow/space/spatial_field.h>

#include <deal.II/grid/grid_generator.h>

#include <gtest/gtest.h>

#include "first_slab.h"

namespace pentaflow::tests
{
  namespace
  {
    /// Holds the field against linear_flow(), and returns the gas's volume and
    /// the measure of each boundary.
    template <int dim>
    std::vector<double>
    check_and_measure(const SpatialField<dim> &field,
                      const Snapshot          &state,
                      const Communicator      &comm)
    {
      // With a gap in the ghost layer, two ranks would each number a shared
      // vertex.
      EXPECT_EQ(field.dof_handler.n_dofs(),
                n_variables(dim) * comm.sum(std::ranges::count(
                                     state.slice.point_is_owned, true)));

      std::vector<double> measures(field.boundary_names.size() + 1);
      for (const auto &cell : field.dof_handler.active_cell_iterators())
        {
          for (unsigned int v = 0; v <= dim && !cell->is_artificial(); ++v)
            {
              Point point = {{0, 0, 0, field.time}};
              for (unsigned int i = 0; i < dim; ++i)
                point[i] = cell->vertex(v)[i];
              for (unsigned int k = 0; k < n_variables(dim); ++k)
                EXPECT_NEAR(field.solution[cell->vertex_dof_index(v, k)],
                            linear_flow(point)[padded_index(k, dim)],
                            1e-13);
            }
          if (!cell->is_locally_owned())
            continue;
          measures[0] += cell->measure();
          for (const auto &face : cell->face_iterators())
            if (face->at_boundary())
              {
                double area = 1;
                if constexpr (dim > 1)
                  area = face->measure();
                measures.at(1 + face->boundary_id()) += area;
              }
        }
      comm.sum(measures);
      return measures;
    }

    std::vector<double>
    measures_at(const FirstSlab &run, const double time)
    {
      FieldCache     cache(Gas(), run.builder->boundary_names(), run.comm);
      const Snapshot state = run.state_at(time, linear_flow);
      return cache.with_field_of(state, [&](const auto &field) {
        return check_and_measure(field, state, run.comm);
      });
    }
  } // namespace

  TEST(ParallelField, HasTheBoxAndItsSides)
  {
    for (unsigned int dimension = 1; dimension <= 3; ++dimension)
      for (const char *method : {"Time/Method=FST", "Time/Substeps=1 + 2*x"})
        for (const unsigned int n_cells : {1, 3})
          for (const double measure :
               measures_at(FirstSlab(dimension, n_cells, {method}), 0.4))
            EXPECT_NEAR(measure, 1, 1e-12);
  }

  TEST(ParallelField, HasTheSurfaceOfABody)
  {
    for (unsigned int dimension = 1; dimension <= 3; ++dimension)
      {
        const auto measures = measures_at(
          FirstSlab(dimension, 3, {"Bodies/piston/Shape=0.83 - 0.1*t - x"}),
          0.3);
        EXPECT_NEAR(measures.front(), 0.8, 1e-9);
        EXPECT_EQ(measures[2], 0);
        EXPECT_NEAR(measures.back(), 1, 1e-9);
      }
  }

  TEST(ParallelField, IsBuiltAgainOnlyIfTheMeshMoves)
  {
    for (const bool moves : {false, true})
      {
        const FirstSlab run(
          2, 4, {moves ? "Mesh/Mapping=x*(1 + t); y" : "Mesh/Mapping=x; y"});
        FieldCache cache(Gas(), run.builder->boundary_names(), run.comm);
        const auto numbering = cache.field_of<2>(run.state_at(0, linear_flow))
                                 .solution.get_partitioner();
        const Snapshot         later = run.state_at(1, linear_flow);
        const SpatialField<2> &field = cache.field_of<2>(later);
        EXPECT_EQ(field.solution.get_partitioner() != numbering, moves);
        EXPECT_NEAR(
          check_and_measure(field, later, run.comm)[0], moves ? 2 : 1, 1e-12);
      }
  }

  TEST(Triangulation, BecomesAMeshWithNamedBoundaries)
  {
    dealii::Triangulation<3> cubes, simplices;
    dealii::GridGenerator::subdivided_hyper_cube(cubes, 2, 0, 1, true);
    dealii::GridGenerator::convert_hypercube_to_simplex_mesh(cubes, simplices);
    for (const auto *triangulation : {&cubes, &simplices})
      {
        const Mesh mesh =
          to_mesh(*triangulation, {{0, "inlet"}, {2, "wall"}, {3, "wall"}});
        EXPECT_EQ(join(mesh.boundary_names), "inlet, 1, wall, 4, 5");
        double volume = 0;
        for (Index c = 0; c < mesh.n_cells(); ++c)
          volume += volume_of(mesh.points, mesh.cell(c));
        EXPECT_NEAR(volume, 1, 1e-13);
      }

    cubes.begin_active()->set_refine_flag();
    cubes.execute_coarsening_and_refinement();
    EXPECT_THROW(to_mesh(cubes), Error);
  }
} // namespace pentaflow::tests
