#include <pentaflow/base/communicator.h>
#include <pentaflow/cases/case.h>
#include <pentaflow/mesh/triangulation.h>
#include <pentaflow/simulation/simulation.h>
#include <pentaflow/space/spatial_field.h>

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/numerics/vector_tools_mean_value.h>

#include <gtest/gtest.h>

namespace pentaflow::tests
{
  namespace
  {
    /// A closed ring of gas, whose pressure a source raises from 1 to 2.
    struct HeatedRing : Case
    {
      explicit HeatedRing(const CaseInput & /*input*/)
      {
      }

      std::function<Mesh()>
      mesh_generator(const Equations & /*equations*/) const override
      {
        return [] {
          dealii::Triangulation<2> ring;
          dealii::GridGenerator::hyper_shell(ring, {}, 1, 2, 6);
          return to_mesh(ring, {{0, "rim"}});
        };
      }

      Figures
      figures(const FinalState &state) const override
      {
        EXPECT_THROW(spatial_field<3>(state), Error);
        const SpatialField<2> &field = spatial_field<2>(state);
        return {
          {"mean pressure",
           dealii::VectorTools::compute_mean_value(field.mapping,
                                                   field.dof_handler,
                                                   dealii::QGaussSimplex<2>(2),
                                                   field.solution,
                                                   field.pressure.component)}};
      }
    };

    const RegisterCase<HeatedRing> registration("heated ring");
  } // namespace

  TEST(ParallelCase, HandsOverATriangulationAndAsksForTheField)
  {
    const Communicator comm;
    std::string        name =
      std::filesystem::temp_directory_path() / "pentaflow-XXXXXX";
    const std::filesystem::path folder =
      comm.broadcast(comm.is_root() ? std::string(mkdtemp(name.data())) : "");

    Simulation ring({.text     = "set Case = heated ring",
                     .settings = {"Time/End time=1",
                                  "Initial condition/Pressure=1",
                                  "Initial condition/Velocity=0; 0",
                                  "Initial condition/Temperature=1",
                                  "Source/Energy=2.5",
                                  "Boundary conditions/rim/Type=slip",
                                  "Output/Surfaces=rim"},
                     .output   = folder,
                     .is_quiet = true});
    ring.run();
    EXPECT_NEAR(ring.figures().at("mean pressure"), 2, 1e-6);
    if (comm.is_root())
      std::filesystem::remove_all(folder);
  }
} // namespace pentaflow::tests
