#include <pentaflow/base/parameter_store.h>
#include <pentaflow/mesh/grid.h>
#include <pentaflow/mesh/statistics.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "checks.h"

namespace pentaflow::tests
{
  namespace
  {
    using Measures = std::map<std::string, double>;

    const std::vector<std::pair<std::string, std::string>> opposite_sides = {
      {"xmin", "xmax"}, {"ymax", "ymin"}, {"zmin", "zmax"}};

    /// From 0 to 3 without any pattern, and highest at the origin.
    Field
    rough_refinements()
    {
      return Field([](const Point &p) {
        if (p[0] < 0.4 && p[1] < 0.7 && p[2] < 0.8)
          return 3.0;
        return std::sin(37 * p[0] + 91 * p[1] + 53 * p[2]) > 0.5 ? 2.0 : 0.0;
      });
    }

    void
    expect_same_as_on_one_rank(const MeshSettings &settings)
    {
      const Communicator self(MPI_COMM_SELF);
      EXPECT_TRUE(all_cells(load(settings)) ==
                  all_cells(load_mesh(settings, 0, self, {}), self));
    }

    std::size_t
    count_unknowns(const Mesh &mesh)
    {
      const auto numbers = Communicator().all_gather(mesh.shared_numbers);
      return std::set(numbers.begin(), numbers.end()).size();
    }

    MeshSettings
    unit_grid(const unsigned int dimension)
    {
      MeshSettings settings;
      settings.dimension  = std::min(dimension, 3U);
      settings.space_time = dimension == 4;
      settings.generator  = [=] {
        return make_grid(
          std::vector<std::vector<double>>(dimension, {0, 0.3, 1}),
          [](const Point &, const unsigned int axis, const bool upper) {
            return box_side_name(axis, upper);
          });
      };
      return settings;
    }

    MeshSettings
    parse(const std::string &lines)
    {
      ParameterStore store("subsection Mesh\n" + lines + "\nend\n");
      return read_mesh_settings(store.root(), 2, false);
    }
  } // namespace

  TEST(ParallelBox, IsNumberedByLatticePosition)
  {
    const Mesh mesh = load(box({4, 6, 2}));
    expect_sound(mesh, 6);
    EXPECT_EQ(all_cells(mesh).size(), 6U * 48);
    for (Index v = 0; v < mesh.points.size(); ++v)
      {
        const Point &p = mesh.points[v];
        EXPECT_EQ(mesh.numbers[v],
                  std::llround(4 * p[0] + 5 * (3 * p[1] + 7 * p[2] / 1.5)));
      }
    EXPECT_EQ(boundary_measures(mesh),
              (Measures{{"xmin", 6},
                        {"xmax", 6},
                        {"ymin", 3},
                        {"ymax", 3},
                        {"zmin", 2},
                        {"zmax", 2}}));
  }

  TEST(ParallelBox, HasMoreRanksThanCells)
  {
    expect_sound(load(box({1})), 1);
    expect_sound(load(box({1, 1})), 2);
    expect_sound(load(box({1, 1, 1})), 6);
  }

  TEST(ParallelBox, ConformsWhenRefinedLocally)
  {
    for (MeshSettings settings : {box({5}), box({6, 4}), box({3, 2, 2})})
      {
        const std::size_t n_coarse = all_cells(load(settings)).size();
        settings.refinements       = rough_refinements();
        const Mesh mesh            = load(settings);
        expect_sound(mesh, std::tgamma(settings.dimension + 1));
        EXPECT_GT(all_cells(mesh).size(), 3 * n_coarse);
        expect_same_as_on_one_rank(settings);
      }
  }

  TEST(ParallelBox, KeepsNeighboursCloseInItsOrder)
  {
    const Mesh mesh = load(box({3, 200}));
    for (Index c = 0; c < mesh.n_cells(); ++c)
      EXPECT_LE(std::ranges::max(mesh.cell(c)) - std::ranges::min(mesh.cell(c)),
                10U);
  }

  TEST(ParallelBox, RefusesImpossibleSizes)
  {
    expect_refusal(box({100000, 100000, 100000}), {"memory"});
    MeshSettings settings = box({4, 4});
    settings.refinements  = Field(20.0);
    expect_refusal(settings, {"memory"});
    settings.refinements =
      Field([](const Point &p) { return p[0] < 0.5 ? 20 : 0; });
    expect_refusal(settings, {"memory"});
    settings.refinements =
      Field([](const Point &p) { return std::sqrt(p[0] - 0.5); });
    expect_refusal(settings, {"Refinements", "at ("});
    expect_refusal(MeshSettings(), {"no mesh"});
  }

  TEST(ParallelPeriodic, ChainsPartnersAtCorners)
  {
    for (MeshSettings settings :
         {box({7}), box({6, 5}), box({8, 1}), box({4, 3, 3})})
      {
        settings.periodic_pairs.assign(
          opposite_sides.begin(), opposite_sides.begin() + settings.dimension);
        const Mesh  mesh     = load(settings);
        std::size_t expected = 1;
        for (const unsigned int n : settings.subdivisions)
          expected *= n;
        expect_sound(mesh, std::tgamma(settings.dimension + 1));
        EXPECT_EQ(count_unknowns(mesh), expected);
        EXPECT_TRUE(mesh.facets.empty());
        EXPECT_EQ(mesh.boundary_names.size(), 2 * settings.dimension);
      }
  }

  TEST(ParallelPeriodic, RefinesAcrossTheSeam)
  {
    for (MeshSettings settings : {box({6, 4}), box({5, 1}), box({3, 2, 2})})
      {
        settings.periodic_pairs.assign(
          opposite_sides.begin(), opposite_sides.begin() + settings.dimension);
        settings.refinements = rough_refinements();
        expect_sound(load(settings), std::tgamma(settings.dimension + 1));
        expect_same_as_on_one_rank(settings);
      }
  }

  TEST(ParallelPeriodic, MatchesMappedPositions)
  {
    MeshSettings settings   = box({4, 4});
    settings.periodic_pairs = {{"xmin", "xmax"}};
    settings.mapping        = VectorField();
    (*settings.mapping)[0]  = Field([](const Point &p) { return p[0] + p[1]; });
    (*settings.mapping)[1] =
      Field([](const Point &p) { return p[1] * (1 + p[0] * p[time_axis]); });
    EXPECT_EQ(count_unknowns(load(settings)), 20U);
    settings.start_time = 0.1;
    expect_refusal(settings, {"do not match", "(0.5, 0.5)"});
    settings.periodic_pairs = {{"xmin", "right"}};
    expect_refusal(settings, {"right", "xmin, xmax, ymin, ymax"});
  }

  TEST(ParallelGrid, RefinesInEveryDimension)
  {
    for (unsigned int dimension = 1; dimension <= 4; ++dimension)
      {
        MeshSettings       settings = unit_grid(dimension);
        const std::size_t  n_coarse = all_cells(load(settings)).size();
        const unsigned int times    = dimension == 4 ? 1 : 2;
        settings.refinements        = Field(times);
        const Mesh mesh             = load(settings);
        expect_sound(mesh, 1);
        EXPECT_EQ(all_cells(mesh).size(), n_coarse << (times * dimension));
        EXPECT_EQ(mesh.boundary_names.size(), 2 * settings.dimension);
        EXPECT_EQ(boundary_measures(mesh).at("xmax"), 1);
        expect_same_as_on_one_rank(settings);
      }
  }

  TEST(ParallelGrid, ClosesAnAngleAndLeavesCellsOut)
  {
    MeshSettings settings;
    settings.dimension = 3;
    settings.generator = [] {
      Mesh mesh = make_grid(
        {{1, 2, 3}, {0, 1, 2, 3, 4}, {0, 1, 2}},
        [](const Point &p, const unsigned int axis, bool) {
          return axis == 2 && p[2] == 1 ? "step" : "wall";
        },
        [](const Point &p) { return p[0] < 2 || p[2] < 1; },
        1);
      for (Point &p : mesh.points)
        p = {{p[0] * std::cos(p[1] * std::numbers::pi / 2),
              p[0] * std::sin(p[1] * std::numbers::pi / 2),
              p[2],
              0}};
      return mesh;
    };
    // With four angles the circle of radius r is a square of area 2 r^2.
    const Mesh mesh = load(settings);
    expect_sound(mesh, 16 + 6);
    EXPECT_EQ(boundary_measures(mesh).at("step"), 10);
  }

  TEST(ParallelWeights, AreBalanced)
  {
    const Communicator world;
    const VertexWeight weight = [](const Point &p) {
      return p[0] < 0.3 && p[1] < 0.6 ? 20U : 1U;
    };
    MeshSettings grid = unit_grid(2);
    grid.refinements  = Field(4.0);
    for (const MeshSettings &settings : {box({900}), box({32, 32}), grid})
      {
        const Mesh mesh = load_mesh(settings, 0, world, {}, weight);
        double     work = 0;
        for (Index v = 0; v < mesh.points.size(); ++v)
          work += mesh.owners[v] == world.rank() ? weight(mesh.points[v]) : 0;
        EXPECT_LT(world.max(work) * world.size(), 1.1 * world.sum(work));
        EXPECT_TRUE(all_cells(mesh) == all_cells(load(settings)));
      }
  }

  TEST(ParallelWeights, CarryValuesAlong)
  {
    const Communicator world;
    MeshSettings       settings    = box({12, 10});
    settings.periodic_pairs        = {{"xmin", "xmax"}};
    Mesh                      mesh = load(settings);
    std::vector<unsigned int> weights;
    std::vector<double>       values;
    for (Index v = 0; v < mesh.points.size(); ++v)
      {
        const bool is_ours = mesh.owners[v] == world.rank();
        weights.push_back(mesh.points[v][1] < 0.5 ? 9 : 1);
        values.insert(values.end(),
                      {is_ours ? mesh.points[v][0] : -1, mesh.points[v][1]});
      }
    rebalance(mesh, weights, values, world);
    expect_sound(mesh, 2);
    std::vector<double> expected;
    for (const Point &p : mesh.points)
      expected.insert(expected.end(), {p[0], p[1]});
    EXPECT_EQ(values, expected);
  }

  TEST(ParallelStatistics, DescribeABox)
  {
    const MeshStatistics statistics =
      mesh_statistics(load(box({3, 6})), Communicator());
    EXPECT_EQ(statistics.n_cells, 36U);
    EXPECT_EQ(statistics.n_vertices, 28U);
    EXPECT_EQ(statistics.upper_corner, (Point{{1, 2, 0, 0}}));
    EXPECT_NEAR(statistics.smallest_quality, std::sqrt(3) / 2, 1e-12);
    EXPECT_NEAR(statistics.mean_quality, std::sqrt(3) / 2, 1e-12);
    EXPECT_PRED_FORMAT2(
      testing::IsSubstring, "xmin: 6 facets, measure 2", to_string(statistics));
  }

  TEST(ParallelStatistics, DoNotDependOnTheUnitOfTime)
  {
    MeshSettings settings = box({4, 4});
    settings.dimension    = 1;
    settings.space_time   = true;
    settings.scale        = {0.1, 1e-7};
    const Mesh mesh       = load(settings);
    expect_sound(mesh, 2e-8);
    EXPECT_EQ(mesh.boundary_names, (std::vector<std::string>{"xmin", "xmax"}));
    EXPECT_NEAR(mesh_statistics(mesh, Communicator()).mean_quality,
                std::sqrt(3) / 2,
                1e-12);
  }

  TEST(MeshParameters, DescribeABox)
  {
    const std::string text = "set Lower corner = 0, -1\nset Upper corner = 2, "
                             "1\nset Subdivisions = 3, 2\n";
    const Mesh        mesh =
      load(parse(text + "set Refinements = 1\nset Scale = 0.5"));
    expect_sound(mesh, 1);
    EXPECT_EQ(all_cells(mesh).size(), 48U);
    for (const char *fault : {"set Subdivisions = 3",
                              "set Subdivisions = 3, 0",
                              "set Subdivisions = 3, 1.5",
                              "set Upper corner = 2, -1",
                              "set Scale = 0",
                              "set Scale = 1, 2, 3",
                              "set File = a.msh, b.msh",
                              "set File = a.msh\nset Refinements = x"})
      EXPECT_THROW(parse(text + fault), Error) << fault;
  }
} // namespace pentaflow::tests
