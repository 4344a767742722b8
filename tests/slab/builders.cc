#include <pentaflow/base/parameter_store.h>

#include "fixtures.h"

namespace pentaflow::tests
{
  namespace
  {
    TimeSettings
    read(const std::string &statements)
    {
      ParameterStore store("subsection Time\n" + statements + "\nend\n");
      return read_time_settings(store.root());
    }

    /// Checks a slab on the unit box, with its points named by @p keys.
    void
    expect_conforming(const Slab &slab, const std::vector<NodeKey> &keys)
    {
      EXPECT_NEAR(
        conforming_volume(slab, keys), slab.end_time - slab.start_time, 1e-12);
    }
  } // namespace

  TEST(TimeSettings, HaveDefaults)
  {
    EXPECT_EQ(read("set End time = 1").method, Method::fst);
    EXPECT_EQ(read("set End time = 1\nset Substeps = 1 + x").method,
              Method::fst);
    EXPECT_EQ(read("set End time = 1").accuracy, 1e-3);
    EXPECT_EQ(read("set End time = 1\nset Slabs = 1").accuracy, 0);
    EXPECT_EQ(read("set Method = ust").accuracy, 0);
    EXPECT_TRUE(
      read("set End time = 1\nset Substeps = Automatic").automatic_substeps);
    EXPECT_EQ(read("set Method = ust").method, Method::ust);
    EXPECT_EQ(read("set Method = steady\nset End time = 3").end_time, 0);
  }

  TEST(TimeSettings, RefusesWhatCannotRun)
  {
    for (const auto &[statements, text] : std::map<std::string, std::string>{
           {"set Slabs = 2", "End time"},
           {"set End time = -1", "later"},
           {"set End time = 1\nset Slabs = 0", "Slabs"},
           {"set End time = 1 + 1e-13\nset Start time = 1", "round-off"},
           {"set End time = 1\nset Substeps = 257", "256"},
           {"set Substeps = 2\nset Method = steady", "SST"}})
      expect_error(
        [input = statements] { read(input); }, ExitStatus::bad_input, text);
  }

  TEST(ParallelSst, RandomSubstepsConform)
  {
    for (unsigned int d = 1; d <= 3; ++d)
      for (unsigned int seed = 1; seed <= 4; ++seed)
        {
          // The first seed has fewer cells than ranks.
          const auto builder =
            make_builder(two_slabs(Method::sst, seed), unit_box(d, seed));
          for (const unsigned int i : {0, 1})
            {
              const Slab &slab = builder->build(i, i, i + 1);
              expect_conforming(slab, slab.keys);
            }
        }
  }

  TEST(ParallelSst, PeriodicSeamsConform)
  {
    for (unsigned int d = 1; d <= 3; ++d)
      {
        MeshSettings mesh = unit_box(d, 4);
        for (unsigned int axis = 0; axis < d; ++axis)
          mesh.periodic_pairs.emplace_back(box_side_name(axis, false),
                                           box_side_name(axis, true));
        const auto  builder = make_builder(two_slabs(Method::sst), mesh);
        const Slab &slab    = builder->build(0, 0, 1);
        EXPECT_TRUE(slab.lateral_facets.empty());
        expect_conforming(slab, node_names(slab));
      }
  }

  TEST(ParallelSst, SubstepsFollowTheMappedPlaceAndRebuildOnlyOnChange)
  {
    MeshSettings mesh = unit_box(2, 6);
    mesh.mapping      = map_x([](const Point &p) { return p[0] + p[3]; });
    TimeSettings time = two_slabs(Method::sst);
    time.substeps = Field([](const Point &p) { return p[0] > 1.4 ? 3. : 1.; });

    const auto        builder = make_builder(time, mesh);
    const std::size_t first   = builder->build(0, 0, 0.1).revision;
    EXPECT_EQ(builder->build(0, 0.1, 1).revision, first);

    const Slab &slab = builder->build(1, 1, 2);
    EXPECT_NE(slab.revision, first);
    for (const Index p : slab.bottom)
      EXPECT_EQ(slab.substeps[p], slab.points[p][0] > 1.4 ? 3 : 1);
    expect_conforming(slab, slab.keys);
  }

  TEST(ParallelSst, RefusesBadSubsteps)
  {
    for (const double bad : {0., 1e9, std::nan("")})
      {
        TimeSettings time = two_slabs(Method::sst);
        time.substeps =
          Field([=](const Point &p) { return p[0] < 1 ? 2 : bad; });
        expect_error([&] { make_builder(time, unit_box(1, 9)); },
                     ExitStatus::bad_input,
                     "at (1)");
      }
  }

  TEST(ParallelUst, RepeatsItsMesh)
  {
    for (unsigned int d = 1; d <= 3; ++d)
      {
        const auto builder =
          make_builder(two_slabs(Method::ust), unit_box(d, 2, true));
        EXPECT_EQ(builder->time_levels(), (std::vector<double>{0, 1, 2}));

        const std::size_t revision = builder->build(0, 0, 1).revision;
        const Slab       &slab     = builder->build(1, 1, 2);
        EXPECT_EQ(slab.revision, revision);
        for (const Index p : slab.top)
          EXPECT_EQ(slab.points[p][time_axis], 2);
        expect_conforming(slab, slab.keys);
      }
  }

  TEST(ParallelMotion, TopIsTheNextBottom)
  {
    MeshSettings mesh = unit_box(2, 3);
    mesh.mapping      = map_x(
      [](const Point &p) { return p[0] * (1 + 0.1 * std::sin(p[3] + p[1])); });
    for (const Method method : {Method::fst, Method::sst})
      {
        TimeSettings time   = two_slabs(method);
        time.substeps       = Field(3.);
        const auto  builder = make_builder(time, mesh);
        const Slice top     = slice_at(builder->build(0, 0.1, 0.7), 0.7);
        const Slice bottom  = slice_at(builder->build(0, 0.7, 0.9), 0.7);
        EXPECT_EQ(top.points, bottom.points);
        EXPECT_EQ(top.keys, bottom.keys);
        EXPECT_EQ(top.cell_points, bottom.cell_points);
      }
  }

  TEST(ParallelMotion, VelocitiesAreRightUpToAKink)
  {
    const auto stretch = [](const double t) { return 1 + std::min(t * t, 1.); };
    MeshSettings mesh  = unit_box(1, 6);
    mesh.mapping = map_x([&](const Point &p) { return p[0] * stretch(p[3]); });

    const auto  builder = make_builder(two_slabs(Method::sst), mesh);
    const Slab &moving  = builder->build(0, 0, 1);
    for (Index p = 0; p < moving.points.size(); ++p)
      {
        const double x = moving.points[p][0], t = moving.points[p][3];
        EXPECT_NEAR(moving.velocities[p][0], 2 * t * x / stretch(t), 1e-10);
      }
    for (const Point &velocity : builder->build(1, 1, 2).velocities)
      EXPECT_EQ(velocity, Point{});
  }

  TEST(ParallelMotion, InversionFailsOnAllRanks)
  {
    for (const Method method : {Method::fst, Method::sst, Method::ust})
      for (unsigned int d = 1; d <= 3; ++d)
        {
          // In a mirror image, the last layer of cells folds over at t = 1.5.
          MeshSettings mesh = unit_box(d, 3, method == Method::ust);
          mesh.mapping      = map_x([](const Point &p) {
            return -p[0] + (p[0] == 1 ? p[3] / 4.5 : 0);
          });
          TimeSettings time = two_slabs(method);
          time.substeps     = Field(1.);

          const auto builder = make_builder(time, mesh);
          builder->build(0, 0, 1);
          expect_error([&] { builder->build(1, 1, 2); },
                       ExitStatus::solver_failed,
                       "inverts the cell at (-0.");
        }
  }

  TEST(ParallelMotion, InversionBetweenValidLevelsIsFound)
  {
    // Half a turn takes every straight path through the origin.
    const auto turned = [](const double shift) {
      return Field([shift](const Point &p) {
        const double angle = M_PI * p[3] - shift;
        return p[0] * std::cos(angle) - 2 * p[1] * std::sin(angle);
      });
    };
    MeshSettings mesh = unit_box(2, 2);
    mesh.mapping      = VectorField{{turned(0), turned(M_PI / 2), Field()}};
    for (const Method method : {Method::fst, Method::sst})
      {
        const auto builder = make_builder(two_slabs(method), mesh);
        expect_error([&] { builder->build(0, 0, 1); },
                     ExitStatus::solver_failed,
                     "between the times 0 and 1");
        EXPECT_NO_THROW(builder->build(0, 0, 0.01));
      }
  }

  TEST(ParallelMotion, MustBePeriodicAcrossASeam)
  {
    MeshSettings mesh   = unit_box(2, 4);
    mesh.periodic_pairs = {{"xmin", "xmax"}};
    mesh.mapping        = map_x([](const Point &p) {
      return p[0] + 0.01 * p[3] * std::cos(2 * M_PI * p[0]) +
             p[0] * std::max(p[3] - 1, 0.);
    });
    const auto builder  = make_builder(two_slabs(Method::fst), mesh);
    builder->build(0, 0, 1);
    expect_error(
      [&] { builder->build(1, 1, 2); }, ExitStatus::bad_input, "periodic");
  }

  TEST(ParallelMotion, RefusesAMappingThatIsBadAtTheStart)
  {
    const std::map<std::string, Field::Function> mappings = {
      {"inverts", [](const Point &p) { return std::abs(p[0] - 0.25); }},
      {"flattens", [](const Point &p) { return std::min(p[0], 0.75); }},
      {"finite", [](const Point &p) { return std::sqrt(0.9 - p[0]); }}};
    for (const Method method : {Method::steady, Method::fst, Method::ust})
      for (const auto &[text, x] : mappings)
        {
          MeshSettings mesh = unit_box(2, 4, method == Method::ust);
          mesh.mapping      = map_x(x, false);
          expect_error([&] { make_builder(two_slabs(method), mesh); },
                       ExitStatus::bad_input,
                       text);
        }
  }
} // namespace pentaflow::tests
