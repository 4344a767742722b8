#include <pentaflow/geometry/simplices.h>
#include <pentaflow/mesh/remesher.h>

#include <numbers>
#include <random>

#include "checks.h"

namespace pentaflow::tests
{
  namespace
  {
    /// Its edges of length 1 are @p along long in the direction of the @p
    /// angle, and @p across long across it.
    Metric
    metric_for(const double angle, const double along, const double across)
    {
      return outer_product(std::cos(angle) / along, std::sin(angle) / along) +
             outer_product(-std::sin(angle) / across, std::cos(angle) / across);
    }

    double
    longest_edge(const Mesh &mesh, const Index cell, const Refiner &refiner)
    {
      double longest = 0;
      for (const Index a : mesh.cell(cell))
        for (const Index b : mesh.cell(cell))
          longest =
            std::max(longest, refiner.distance(mesh.points[a], mesh.points[b]));
      return longest;
    }

    /// Refines a random tenth of the cells, and coarsens the others.
    void
    check_refinement(const MeshSettings &given, const double volume)
    {
      const Communicator comm;
      const auto         refiner = Refiner::create(given, comm);
      Mesh               share   = load(given);
      const auto         sides   = boundary_measures(share);
      const std::size_t  n_given = all_cells(share).size();
      std::mt19937       random(comm.rank());
      for (unsigned int round = 0; round < 2; ++round)
        {
          std::vector<double> sizes(share.n_cells(), HUGE_VAL);
          double              least = HUGE_VAL, reached = HUGE_VAL;
          for (Index c = random() % 10; c < sizes.size();
               c += 1 + random() % 19)
            least =
              std::min(least, sizes[c] = longest_edge(share, c, *refiner) / 2);
          share = load(with_adapted(
            given,
            std::make_shared<AdaptedMesh>(refiner->refined(share, sizes))));
          expect_sound(share, volume);
          for (const auto &[name, measure] : boundary_measures(share))
            EXPECT_NEAR(measure, sides.at(name), 1e-12) << name;
          for (Index c = 0; c < share.n_cells(); ++c)
            reached = std::min(reached, longest_edge(share, c, *refiner));
          EXPECT_LT(comm.min(reached), 1.42 * comm.min(least));
        }

      const std::vector<double> none(share.n_cells(), HUGE_VAL);
      EXPECT_EQ(all_cells(load(with_adapted(given,
                                            std::make_shared<AdaptedMesh>(
                                              refiner->refined(share, none)))))
                  .size(),
                n_given);
    }
  } // namespace

  TEST(Metric, IntersectionIsTheLeastAboveBoth)
  {
    std::mt19937                           random(1);
    std::uniform_real_distribution<double> uniform(-3, 3);
    for (unsigned int trial = 0; trial < 50; ++trial)
      {
        const auto draw = [&] {
          return metric_for(uniform(random),
                            std::exp(uniform(random)),
                            std::exp(uniform(random)));
        };
        const Metric a = draw(), b = draw(), both = intersection(a, b);
        for (unsigned int step = 0; step < 30; ++step)
          {
            const double x = std::cos(0.1 * step), y = std::sin(0.1 * step);
            EXPECT_GT(both.squared_length(x, y),
                      (1 - 1e-8) * std::max(a.squared_length(x, y),
                                            b.squared_length(x, y)));
            EXPECT_LT(both.squared_length(x, y),
                      (1 + 1e-8) * (a + b).squared_length(x, y));
          }
        EXPECT_NEAR(
          a.logarithm().exponential().determinant() / a.determinant(), 1, 1e-8);
      }
  }

  TEST(ParallelAdaptation, RandomRefinementConformsAndCanBeUndone)
  {
    for (const auto &subdivisions :
         std::vector<std::vector<unsigned int>>{{30}, {6, 5}, {2, 3, 2}})
      {
        MeshSettings settings = box(subdivisions);
        const double volume   = factorial(settings.dimension);
        check_refinement(settings, volume);

        // The same cells as simplices of no box.
        settings.generator =
          [whole = load_whole_mesh(settings, Communicator())] { return whole; };
        settings.subdivisions.clear();
        check_refinement(settings, volume);
      }
  }

  TEST(ParallelAdaptation, TrianglesFollowAnObliqueMetric)
  {
    const Communicator comm;
    const MeshSettings given   = box({4, 4});
    const Mesh         coarse  = load(given);
    const Metric       metric  = metric_for(0.5, 1, 0.05);
    const auto         adapted = std::make_shared<AdaptedMesh>(
      AnisotropicRemesher(given, comm)
        .stretched(
          nullptr,
          coarse,
          std::vector<TargetMetric>(coarse.points.size(), {metric, {}}),
          1500,
          0));
    expect_sound(load(with_adapted(given, adapted)), 2);
    if (!comm.is_root())
      return;

    const Mesh &whole = adapted->whole;
    EXPECT_GT(whole.points.size(), 1200U);
    EXPECT_LE(whole.points.size(), 1500U);
    double quality = 0;
    for (Index c = 0; c < whole.n_cells(); ++c)
      {
        const Edges  edges   = edges_of(whole.points, whole.cell(c));
        const double squares = metric.squared_length(edges[0][0], edges[0][1]) +
                               metric.squared_length(edges[1][0], edges[1][1]) +
                               metric.squared_length(edges[1][0] - edges[0][0],
                                                     edges[1][1] - edges[0][1]);
        quality += 4 * std::numbers::sqrt3 *
                   volume_of(whole.points, whole.cell(c)) *
                   std::sqrt(metric.determinant()) / squares;
      }
    EXPECT_GT(quality / whole.n_cells(), 0.85);
  }
} // namespace pentaflow::tests
