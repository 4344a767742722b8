#include <pentaflow/mesh/coarsening.h>

#include <cmath>

#include "checks.h"

namespace pentaflow::tests
{
  namespace
  {
    /// Returns the part of the vertices that is left.
    double
    expect_same_box(Mesh share, const double volume)
    {
      const Communicator comm;
      const auto         sides  = boundary_measures(share);
      const double       before = comm.total(share.points.size());
      coarsen(share, comm.rank());
      expect_sound(share, volume);
      for (const auto &[name, measure] : boundary_measures(share))
        EXPECT_NEAR(measure, sides.at(name), 1e-12) << name;
      return comm.total(share.points.size()) / before;
    }
  } // namespace

  TEST(ParallelCoarsening, KeepsTheDomainAndItsBoundaries)
  {
    EXPECT_LT(expect_same_box(load(box({60, 70})), 2), 0.45);
    EXPECT_LT(expect_same_box(load(box({16, 20, 24})), 6), 0.7);
  }

  TEST(ParallelCoarsening, KeepsPeriodicSides)
  {
    MeshSettings settings   = box({40, 40});
    settings.periodic_pairs = {{"xmin", "xmax"}};
    EXPECT_LT(expect_same_box(load(settings), 2), 0.6);
  }

  TEST(Coarsening, ThinsOutTheLayersOfStretchedCells)
  {
    Mesh mesh = load(box({8, 200}));
    for (Point &point : mesh.points)
      point[1] = 1e-3 * std::expm1(2 * point[1]);
    coarsen(mesh, 0);

    // A cell that had lost its short edge would have an angle near 180 degrees.
    for (Index c = 0; c < mesh.n_cells(); ++c)
      {
        std::set<double> columns;
        for (const Index v : mesh.cell(c))
          columns.insert(mesh.points[v][0]);
        EXPECT_EQ(columns.size(), 2U);
      }
    EXPECT_LT(mesh.points.size(), 9 * 201 / 3);
  }
} // namespace pentaflow::tests
