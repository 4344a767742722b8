#include <pentaflow/mesh/grid.h>
#include <pentaflow/mesh/mixd.h>
#include <pentaflow/mesh/statistics.h>

#include <cstdlib>

#include "checks.h"

namespace pentaflow::tests
{
  namespace
  {
    using Names = std::vector<std::string>;

    const std::string pentatope = R"(MFEM mesh v1.0
# The corner of the unit cube.
dimension
4
elements
1
1 8 0 2 1 3 4
boundary
4
1 4 0 1 2 4
1 4 0 1 3 4
1 4 0 2 3 4
5 4 1 2 3 4
vertices
5
4
0 0 0 0
1 0 0 0
0 1 0 0
0 0 1 0
0 0 0 1
)";

    Mesh
    cube(const unsigned int dimension)
    {
      return make_grid(
        std::vector<std::vector<double>>(dimension, {0, 0.4, 1}),
        [](const Point &, const unsigned int axis, const bool upper) {
          return "side " + box_side_name(axis, upper);
        });
    }

    using ParallelFiles = WithFolder;
  } // namespace

  TEST_F(ParallelFiles, MixdSurvivesTheRoundTrip)
  {
    for (unsigned int dimension = 1; dimension <= 4; ++dimension)
      {
        write_mixd(cube(dimension), folder / "out");
        MeshSettings settings = from_file(
          folder / "out" / "minf", std::min(dimension, 3U), dimension == 4);
        const Mesh read = load(settings);
        settings.files.clear();
        settings.generator = [=] { return cube(dimension); };
        const Mesh made    = load(settings);

        expect_sound(read, 1);
        EXPECT_EQ(read.points, made.points);
        EXPECT_EQ(read.cell_vertices, made.cell_vertices);
        EXPECT_EQ(read.boundary_names, made.boundary_names);
        EXPECT_EQ(boundary_measures(read), boundary_measures(made));
      }
  }

  TEST_F(ParallelFiles, MixdMayHoldItsPointsTwice)
  {
    write_mixd(cube(2), folder);
    write("mxyz", contents_of(folder / "mxyz") + contents_of(folder / "mxyz"));
    const Mesh mesh = load(from_file(write("minf", "ne 8\r\nnn 18\r\n"), 2));
    expect_sound(mesh, 1);
    EXPECT_EQ(mesh.boundary_names, (Names{"1", "2", "3", "4"}));
  }

  TEST_F(ParallelFiles, BadMixdIsRefused)
  {
    write_mixd(cube(2), folder);
    expect_refusal(from_file(folder / "minf", 3), {"dimension 2"});
    expect_refusal(from_file(write("minf", "ne 8\nnn 1000000000"), 2),
                   {"mxyz", "promises"});
    expect_refusal(from_file(write("minf", "nn 9"), 2), {"ne N"});
    write("mien", std::string(96, '\1'));
    expect_refusal(from_file(write("minf", "ne 8\nnn 9"), 2), {"Cell 1"});
    write("mien", std::string(95, '\1'));
    expect_refusal(from_file(folder / "minf", 2), {"cut off"});
  }

  TEST_F(ParallelFiles, MfemHasThreeCodesForPentatopes)
  {
    for (const char *line : {"1 6 0 2", "1 7 0 2", "1 8 0 2"})
      {
        MeshSettings settings = from_file(
          write("a.mesh", replaced(pentatope, "1 8 0 2", line)), 3, true);
        settings.refinements = Field(2.0);
        const Mesh mesh      = load(settings);
        expect_sound(mesh, 1.0 / 24);
        EXPECT_EQ(all_cells(mesh).size(), 256U);
        EXPECT_EQ(mesh.boundary_names, (Names{"1", "5"}));
      }
  }

  TEST_F(ParallelFiles, BadMfemIsRefused)
  {
    const auto with = [&](const std::string &old_text,
                          const std::string &new_text) {
      return from_file(
        write("a.mesh", replaced(pentatope, old_text, new_text)), 3, true);
    };
    expect_refusal(with("elements\n1", "elements\n1000000000"),
                   {"too short", "Line 6"});
    expect_refusal(with("1 8 0", "1 8 9"), {"vertex 9"});
    expect_refusal(with("1 8 0", "1 4 0"), {"geometry 4"});
    expect_refusal(with("0 0 0 1\n", "0 0"), {"cut off"});
    expect_refusal(with("0 0 0 1\n", "1 1 1 0"), {"flat", "(1, 1, 1, 0)"});
    expect_refusal(from_file(write("a.mesh", pentatope), 3),
                   {"dimension 4", "UST"});
  }

  TEST(ParallelSamples, MeshesOfOtherProjectsLoad)
  {
    const char *shared = std::getenv("PENTAFLOW_SHARED");
    if (shared == nullptr || !std::filesystem::exists(shared))
      GTEST_SKIP() << "PENTAFLOW_SHARED names no folder.";

    const std::vector<std::tuple<std::string, unsigned int, bool, Names>>
      samples = {
        {"meshes/gmsh/bcube_cylinder_tri_41.msh",
         2,
         false,
         {"bottom", "right", "top", "left", "cylinder"}},
        {"meshes/gmsh/bcube_square_mixed_41.msh",
         2,
         false,
         {"xmin", "xmax", "ymin", "ymax"}},
        {"meshes/gmsh/libparanumal_cube_tet_22.msh", 3, false, {"Inflow"}},
        {"meshes/gmsh/pyfr_vortex_quad_22.msh",
         2,
         false,
         {"periodic_0_r", "periodic_0_l", "periodic_1_r", "periodic_1_l"}},
        {"meshes/gmsh/quail_bump_quad9_22.msh",
         2,
         false,
         {"inflow", "top", "bottom", "outflow"}},
        {"meshes/mixd/tri_toy/minf", 2, false, {"1", "2", "3", "4"}},
        {"meshes/mixd/pent_two/values.minf", 3, true, {"1"}},
        {"meshes/mfem4d/cube4d_24.MFEM", 3, true, {"3"}},
        {"examples/disc.geo", 2, false, {"wall"}},
        {"examples/valve.geo",
         2,
         true,
         {"xmin", "xmax", "ymin", "ymax", "member"}}};
    for (const auto &[file, dimension, space_time, names] : samples)
      {
        SCOPED_TRACE(file);
        MeshSettings settings = from_file(
          std::filesystem::path(shared) / file, dimension, space_time);
        if (names[0].starts_with("periodic"))
          settings.periodic_pairs = {{names[0], names[1]},
                                     {names[2], names[3]}};
        const Mesh mesh = load(settings);
        expect_sound(mesh, mesh_statistics(mesh, Communicator()).volume);
        EXPECT_EQ(mesh.boundary_names, names);
      }
  }
} // namespace pentaflow::tests
