// What passes from one slab to the next: values, substeps and mesh files.

#include <pentaflow/mesh/mixd.h>
#include <pentaflow/slab/gather_mesh.h>
#include <pentaflow/slab/transfer.h>

#include <unistd.h>

#include "fixtures.h"

namespace pentaflow::tests
{
  namespace
  {
    double
    bumpy(const Point &p)
    {
      return std::sin(9 * p[0] + 5 * p[1] * p[1] + 3 * p[2]);
    }

    /// Carries @p f from @p top to @p next, where each node must get its value
    /// at the top's time. Returns whether there was a note.
    bool
    expect_carried(const Slice           &top,
                   const Field::Function &f,
                   const Slab            &next,
                   const double           inner_tolerance)
    {
      std::vector<double> values;
      for (const Point &point : top.points)
        values.insert(values.end(), {f(point), -f(point)});

      bool       noted = false;
      const auto carried =
        carry_over(top, values, 2, next, [&](const auto &) { noted = true; });
      for (Index p = 0; p < next.points.size(); ++p)
        {
          Point             point = next.points[p];
          const double      t     = std::exchange(point[time_axis], top.time);
          const std::size_t node  = next.node_of_point[p];
          EXPECT_NEAR(carried[2 * node],
                      f(point),
                      t == top.time && !noted ? 0 : inner_tolerance);
          EXPECT_EQ(carried[2 * node + 1], -carried[2 * node]);
        }
      return noted;
    }

    TimeSettings
    automatic()
    {
      TimeSettings time       = two_slabs(Method::sst);
      time.automatic_substeps = true;
      time.maximum_substeps   = 6;
      return time;
    }

    /// Adapts to gas at rest whose pressure rises near the origin, and whose
    /// sound travels 0.125 in a slab.
    void
    adapt_to_corner(SlabBuilder &builder, const Slab &slab)
    {
      std::vector<double> values;
      for (const double pressure : at_nodes(slab, [](const Point &p) {
             const double r = std::hypot(p[0], p[1], p[2]);
             return 1 + 0.1 * p[3] * std::max(0.21 - r, 0.);
           }))
        {
          values.push_back(pressure);
          values.insert(values.end(), slab.dimension, 0.);
          values.push_back(300);
        }
      const std::vector<double> speeds(slab.nodes->size(), 0.125);
      builder.adapt({values, speeds});
    }

    /// A folder that all ranks know, with slabs as MIXD meshes.
    class ParallelSlabFiles : public testing::Test
    {
    protected:
      std::filesystem::path
      write(const Slab &slab)
      {
        const auto place = folder / std::to_string(n_files++);
        const Mesh mesh  = gather_whole_mesh(slab, comm);
        comm.collectively([&] {
          if (comm.is_root())
            write_mixd(mesh, place);
        });
        return place / "minf";
      }

      static std::unique_ptr<SlabBuilder>
      read(const unsigned int                        d,
           const std::vector<std::filesystem::path> &files)
      {
        MeshSettings mesh;
        mesh.dimension = d;
        mesh.files     = files;
        return make_builder({.method = Method::ust}, mesh);
      }

      void
      TearDown() override
      {
        if (comm.is_root())
          std::filesystem::remove_all(folder);
      }

    private:
      const Communicator          comm;
      const std::filesystem::path folder = comm.broadcast(
        concatenate(testing::TempDir(), "pentaflow_slabs_", getpid()));
      unsigned int n_files = 0;
    };
  } // namespace

  TEST(ParallelCarryOver, IsExactOnMatchingSlabs)
  {
    for (const Method method : {Method::fst, Method::sst, Method::ust})
      for (unsigned int d = 1; d <= 3; ++d)
        {
          const auto builder = make_builder(
            two_slabs(method), unit_box(d, 3, method == Method::ust));
          const Slice top = slice_at(builder->build(0, 0, 1), 1);
          EXPECT_FALSE(expect_carried(top, bumpy, builder->build(1, 1, 2), 0));
        }
  }

  TEST(ParallelCarryOver, KeepsTheSidesOfAThinWallApart)
  {
    // Two chambers that touch at x = 1.
    MeshSettings mesh = unit_box(2, 1, true);
    mesh.generator    = [] {
      return make_grid(
        {{0, 1, 2, 3}, {0, 1, 2}, {0, 1}},
        [](const Point &, unsigned int, bool) { return "wall"; },
        [](const Point &center) { return center[0] < 1 || center[0] > 2; });
    };
    mesh.mapping =
      map_x([](const Point &p) { return p[0] < 1.5 ? p[0] : p[0] - 1; }, false);

    const auto          builder = make_builder(two_slabs(Method::ust), mesh);
    const Slab         &slab    = builder->build(0, 0, 1);
    std::vector<double> chambers(slab.nodes->size());
    for (Index c = 0; c < slab.n_cells(); ++c)
      for (const Index p : slab.cell(c))
        chambers[slab.node_of_point[p]] = std::ranges::any_of(
          slab.cell(c), [&](const Index q) { return slab.points[q][0] > 1; });

    const Slice top  = slice_at(slab, 1);
    const Slab &next = builder->build(1, 1, 2);
    const auto  carried =
      carry_over(top, top.interpolate(chambers, 1), 1, next, ignore);
    for (const Index p : next.bottom)
      EXPECT_EQ(carried[next.node_of_point[p]],
                chambers[next.node_of_point[p]]);
  }

  TEST(ParallelCarryOver, PeriodicPartnersAgreeOnAnyPartition)
  {
    MeshSettings mesh   = unit_box(2, 4);
    mesh.periodic_pairs = {{"xmin", "xmax"}, {"ymin", "ymax"}};
    const auto carried  = [&](const MPI_Comm communicator) {
      const auto builder =
        make_builder(two_slabs(Method::fst), mesh, communicator);
      const Slab         &slab   = builder->build(0, 0, 1);
      const Slice         bottom = slice_at(slab, 0);
      std::vector<double> values(bottom.points.size());
      std::ranges::transform(bottom.points, values.begin(), linear);
      values = carry_over(bottom, values, 1, slab, ignore);

      std::map<NodeKey, double> by_key;
      for (Index p = 0; p < slab.points.size(); ++p)
        by_key[slab.keys[p]] = values[slab.node_of_point[p]];
      return by_key;
    };
    const auto alone = carried(MPI_COMM_SELF);
    for (const auto &[key, value] : carried(MPI_COMM_WORLD))
      EXPECT_EQ(value, alone.at(key));
  }

  TEST(ParallelAutomatic, ChoosesAlikeOnAnyPartition)
  {
    for (unsigned int d = 1; d <= 3; ++d)
      {
        const auto choose = [&](const MPI_Comm communicator) {
          const auto builder =
            make_builder(automatic(), unit_box(d, 8), communicator);
          adapt_to_corner(*builder, builder->build(0, 0, 1));
          adapt_to_corner(*builder, builder->build(0, 0, 1));
          return gather_whole_mesh(builder->build(1, 1, 2),
                                   Communicator(communicator));
        };
        const Mesh alone  = choose(MPI_COMM_SELF),
                   shared = choose(MPI_COMM_WORLD);
        if (Communicator().is_root())
          {
            EXPECT_EQ(alone.points, shared.points);
            EXPECT_EQ(alone.cell_vertices, shared.cell_vertices);
          }
      }
  }

  TEST(ParallelAutomatic, RefinesAsFarAsSoundTravelsAndRebalances)
  {
    const auto  builder = make_builder(automatic(), unit_box(1, 50));
    const Slab &trial   = builder->build(0, 0, 1);
    const Slice start   = slice_at(trial, 0);
    adapt_to_corner(*builder, trial);

    const Slab &slab = builder->build(0, 0, 1);
    for (Index p = 0; p < slab.points.size(); ++p)
      if (const double x = slab.points[p][0]; x < 0.1 + 0.125)
        EXPECT_EQ(slab.substeps[p], 6);
      else if (x > 0.21 + 0.125 + 0.02)
        {
          EXPECT_EQ(slab.substeps[p], 1);
        }

    const Communicator comm;
    const double       load = std::ranges::count(slab.cell_is_owned, true);
    EXPECT_LT(comm.max(load), 1.25 * comm.sum(load) / comm.size());
    EXPECT_FALSE(expect_carried(start, bumpy, slab, 0));
  }

  TEST_F(ParallelSlabFiles, SstSlabsComeBackAsAListOfUstSlabs)
  {
    for (unsigned int d = 1; d <= 3; ++d)
      {
        const auto  sst = make_builder(two_slabs(Method::sst), unit_box(d, 2));
        const auto  first = write(sst->build(0, 0, 0.5));
        const Slab &slab  = sst->build(1, 0.5, 2);
        const auto  ust   = read(d, {first, write(slab)});
        EXPECT_EQ(ust->time_levels(), (std::vector<double>{0, 0.5, 2}));
        EXPECT_EQ(ust->boundary_names(), sst->boundary_names());

        const Slice top  = slice_at(ust->build(0, 0, 0.5), 0.5);
        const Slab &next = ust->build(1, 0.5, 2);
        EXPECT_FALSE(expect_carried(top, bumpy, next, 0));

        const Mesh written = gather_whole_mesh(slab, Communicator());
        const Mesh back    = gather_whole_mesh(next, Communicator());
        EXPECT_EQ(back.n_cells(), written.n_cells());
        EXPECT_EQ(back.facets.size(), written.facets.size());
        ASSERT_EQ(back.points.size(), written.points.size());
        for (Index p = 0; p < back.points.size(); ++p)
          EXPECT_NEAR(linear(back.points[p]), linear(written.points[p]), 1e-14);

        expect_error(
          [&] {
            read(d, {first, first});
          },
          ExitStatus::bad_input,
          "ends at 0.5");
      }
  }

  TEST_F(ParallelSlabFiles, OtherCellsAreInterpolatedWithANote)
  {
    // A mirror image has the same vertices, but other diagonals.
    MeshSettings mirrored = unit_box(2, 4);
    mirrored.mapping = map_x([](const Point &p) { return 1 - p[0]; }, false);
    for (const MeshSettings &other : {unit_box(2, 7), mirrored})
      {
        const TimeSettings time = two_slabs(Method::sst);
        const auto         ust =
          read(2,
               {write(make_builder(time, unit_box(2, 4))->build(0, 0, 1)),
                write(make_builder(time, other)->build(1, 1, 2))});
        const Slice top = slice_at(ust->build(0, 0, 1), 1);
        EXPECT_TRUE(expect_carried(top, linear, ust->build(1, 1, 2), 1e-13));
      }
  }
} // namespace pentaflow::tests
