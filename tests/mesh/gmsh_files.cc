#include <gmsh.h>

#include <algorithm>

#include "checks.h"

namespace pentaflow::tests
{
  namespace
  {
    using Measures = std::map<std::string, double>;

    /// The unit square, as two triangles of opposite orientation.
    const std::string square = R"($MeshFormat
2.2 0 8
$EndMeshFormat
$PhysicalNames
4
0 1 "a corner"
1 1 "side wall"
1 3 "cut"
2 1 "side wall"
$EndPhysicalNames
$Nodes
6
10 0 0 -10
20 1 0 -10
35 1 1 -10
40 0 1 -10
77 5 7 3
78 2 0 -10
$EndNodes
$Elements
7
1 15 2 1 1 10
2 1 2 1 1 10 20
3 1 2 1 1 20 35
4 1 2 1 1 35 40
5 1 2 7 1 40 10
6 2 2 1 1 10 20 35
7 2 2 1 1 10 40 35
$EndElements
)";

    std::string
    square_with(const std::string &element)
    {
      return replaced(
        square, "$Elements\n7\n", "$Elements\n8\n8 " + element + "\n");
    }

    /// The unit square, and beside it one that is in no group.
    const std::string plate = R"(
Point(1) = {0, 0, 0, 0.3}; Point(2) = {1, 0, 0, 0.3};
Point(3) = {1, 1, 0, 0.3}; Point(4) = {0, 1, 0, 0.3};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
Extrude {1, 0, 0} { Curve{2}; }
Physical Surface("gas") = {1};
Physical Curve("inlet") = {4};
Physical Curve("wall") = {1:3};
)";

    /// Hexahedra beside prisms, below tetrahedra that Gmsh joins with pyramids.
    const std::string mixed_solids = R"(
Point(1) = {0, 0, 0, 0.5};
a[] = Extrude {1, 0, 0} { Point{1}; Layers{2}; };
b[] = Extrude {0, 1, 0} { Curve{a[1]}; Layers{2}; Recombine; };
c[] = Extrude {0, 1, 0} { Curve{b[0]}; Layers{2}; };
d[] = Extrude {0, 0, 1} { Surface{b[1], c[1]}; Layers{2}; Recombine; };
Extrude {0, 0, 1} { Surface{d[0]}; }
Physical Volume("gas") = Volume{:};
Physical Surface("wall") = CombinedBoundary{ Volume{:}; };
)";

    class ParallelGmsh : public WithFolder
    {
    protected:
      MeshSettings
      msh(const std::string &contents, const unsigned int dimension = 2) const
      {
        return from_file(write("mesh.msh", contents), dimension);
      }

      /// What Gmsh saves for a @p script with the given @p options.
      std::string
      saved(const std::string                   &script,
            const std::map<std::string, double> &options) const
      {
        gmsh::initialize(0, nullptr, false);
        gmsh::option::setNumber("General.Terminal", 0);
        gmsh::open(write("source.geo", script).string());
        for (const auto &[name, value] : options)
          gmsh::option::setNumber("Mesh." + name, value);
        gmsh::model::mesh::generate(3);
        gmsh::write((folder / "saved.msh").string());
        gmsh::clear();
        gmsh::finalize();
        return contents_of(folder / "saved.msh");
      }

      /// Loads a mesh, and expects the root to get one note with the @p word.
      static Mesh
      load_with_note(const MeshSettings &settings, const std::string &word)
      {
        std::string notes;
        Mesh        mesh =
          load(settings, [&](const std::string &note) { notes += note; });
        EXPECT_EQ(notes.find(word) != std::string::npos,
                  Communicator().is_root());
        return mesh;
      }
    };
  } // namespace

  TEST_F(ParallelGmsh, TakesAnUntidyFile)
  {
    std::string crlf;
    for (const char c : square)
      crlf += c == '\n' ? "\r\n" : std::string(1, c);
    const std::string cell_in_two_groups = square_with("2 2 9 1 10 20 35");
    const std::string partitioned =
      replaced(replaced(square, "5 1 2 7 1", "5 1 4 7 1 1 2"),
               "7 2 2 1 1",
               "7 2 4 1 1 1 2");
    for (const std::string &text : {square,
                                    crlf,
                                    "\xef\xbb\xbf" + square,
                                    cell_in_two_groups,
                                    partitioned})
      {
        const Mesh mesh = load(msh(text));
        expect_sound(mesh, 1);
        EXPECT_EQ(all_cells(mesh), (CellSet{{0, 1, 2}, {0, 2, 3}}));
        EXPECT_EQ(boundary_measures(mesh),
                  (Measures{{"side wall", 3}, {"7", 1}}));
      }
  }

  TEST_F(ParallelGmsh, ReadsEveryFormatAlike)
  {
    const CellSet cells =
      all_cells(load(from_file(write("plate.geo", plate), 2)));
    for (const double binary : {0, 1})
      for (const auto &[version, all] : {std::pair(2.2, 0), {4.1, 0}, {4.1, 1}})
        {
          const Mesh mesh = load(msh(saved(plate,
                                           {{"MshFileVersion", version},
                                            {"Binary", binary},
                                            {"SaveAll", all}})));
          expect_sound(mesh, 1);
          EXPECT_EQ(all_cells(mesh), cells)
            << version << ' ' << binary << ' ' << all;
          EXPECT_EQ(boundary_measures(mesh),
                    (Measures{{"inlet", 1}, {"wall", 3}}));
        }
  }

  TEST_F(ParallelGmsh, UsesTheCornersOfSecondOrderCells)
  {
    const Mesh mesh =
      load_with_note(msh(saved(plate, {{"ElementOrder", 2}})), "corner nodes");
    expect_sound(mesh, 1);
    EXPECT_EQ(all_cells(mesh).size(),
              all_cells(load(msh(saved(plate, {})))).size());
  }

  TEST_F(ParallelGmsh, IgnoresInnerFaces)
  {
    const Mesh mesh =
      load_with_note(msh(square_with("1 2 3 1 10 35")), "\"cut\"");
    EXPECT_EQ(mesh.boundary_names,
              (std::vector<std::string>{"side wall", "7"}));
  }

  TEST_F(ParallelGmsh, SplitsEveryShape)
  {
    expect_sound(load(msh(saved(plate, {{"RecombineAll", 1}}))), 1);

    const Mesh solids = load(from_file(write("solids.geo", mixed_solids), 3));
    expect_sound(solids, 3);
    EXPECT_EQ(boundary_measures(solids), (Measures{{"wall", 14}}));

    std::string concave = replaced(square, "20 1 0 -10", "20 0.25 0.5 -10");
    concave             = replaced(concave,
                       "6 2 2 1 1 10 20 35\n7 2 2 1 1 10 40 35",
                       "6 3 2 1 1 10 20 35 40\n7 15 2 1 1 20");
    expect_sound(load(msh(concave)), 0.375);
  }

  TEST_F(ParallelGmsh, SplitsPeriodicHexahedraAlike)
  {
    MeshSettings settings   = from_file(write("cube.geo", R"(
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 1, 1, 1};
Transfinite Curve{:} = 4; Transfinite Surface{:}; Recombine Surface{:};
Transfinite Volume{1};
For i In {1:6}
  Physical Surface(i) = {i};
EndFor
)"),
                                      3);
    settings.periodic_pairs = {{"1", "2"}, {"3", "4"}, {"5", "6"}};
    settings.refinements    = Field(1.0);
    const Mesh mesh         = load(settings);
    expect_sound(mesh, 1);
    EXPECT_TRUE(mesh.facets.empty());
  }

  TEST_F(ParallelGmsh, TakesBoundariesCutAlongOtherDiagonals)
  {
    // A pyramid as two tetrahedra, whose base is cut from node 1 to node 3.
    const Mesh mesh = load(msh(R"($MeshFormat
2.2 0 8
$EndMeshFormat
$Nodes
5
1 0 0 0
2 1 0 0
3 1 1 0
4 0 1 0
5 0 0 3
$EndNodes
$Elements
8
1 2 2 1 1 1 2 4
2 2 2 1 1 2 3 4
3 2 2 2 1 1 2 5
4 2 2 2 1 2 3 5
5 2 2 2 1 3 4 5
6 2 2 2 1 4 1 5
7 4 2 3 1 1 2 3 5
8 4 2 3 1 1 3 4 5
$EndElements
)",
                               3));
    expect_sound(mesh, 1);
    EXPECT_EQ(boundary_measures(mesh).at("1"), 1);
  }

  TEST_F(ParallelGmsh, ReadsALine)
  {
    const Mesh mesh = load(from_file(write("line.geo", R"(
Point(1) = {0, 0, 0, 0.1}; Point(2) = {2, 0, 0, 0.1}; Line(1) = {2, 1};
Physical Point("left") = {1}; Physical Point("right") = {2};
)"),
                                     1));
    expect_sound(mesh, 2);
    EXPECT_EQ(boundary_measures(mesh), (Measures{{"left", 1}, {"right", 1}}));
  }

  TEST_F(ParallelGmsh, FindsBottomAndTopWhateverTheirNames)
  {
    MeshSettings settings =
      from_file(write("slab.msh",
                      replaced(square_with("1 2 3 1 10 20"),
                               "4 1 2 1 1 35 40",
                               "4 15 2 1 1 35")),
                1,
                true);
    settings.scale  = {0.1, 1e-7};
    const Mesh mesh = load(settings);
    expect_sound(mesh, 1e-8);
    EXPECT_EQ(mesh.boundary_names,
              (std::vector<std::string>{"side wall", "7"}));
    for (const BoundaryFacet &facet : mesh.facets)
      {
        const auto   cell = mesh.cell(facet.cell);
        const double time = mesh.points[cell[(facet.opposite + 1) % 3]][1] +
                            mesh.points[cell[(facet.opposite + 2) % 3]][1];
        EXPECT_EQ(facet.boundary == Mesh::bottom, time == 0);
        EXPECT_EQ(facet.boundary == Mesh::top, time == 2e-7);
      }
  }

  TEST_F(ParallelGmsh, RefusesBadCellsWithCoordinates)
  {
    expect_refusal(msh(replaced(square, "5 1 2 7 1", "5 1 2 0 1")),
                   {"no group", "mesh.msh", "(0, 0), (0, 1)"});
    expect_refusal(msh(square_with("1 2 7 1 10 20")),
                   {"two groups", "(0, 0), (1, 0)"});
    expect_refusal(msh(square_with("1 2 7 1 20 78")),
                   {"no face of any cell", "(2, 0)"});
    expect_refusal(msh(square_with("2 2 1 1 10 20 78")), {"flat", "(2, 0)"});
    expect_refusal(
      msh(replaced(square_with("2 2 1 1 10 35 78"), "78 2 0", "78 -1 2")),
      {"3 cells", "(0, 0), (1, 1)"});
    expect_refusal(msh(replaced(square, "40 0 1", "40 3 1")),
                   {"overlap", "(0, 0), (1, 1)"});
    expect_refusal(msh(replaced(square, "40 0 1", "40 nan 1")),
                   {"finite", "nan, 1)"});
    expect_refusal(msh(replaced(square, "40 0 1 -10", "40 0 1 -9")),
                   {"constant z", "(0, 1, -9)"});
    expect_refusal(msh(square_with("2 2 1 1 10 20 99")), {"99"});
  }

  TEST_F(ParallelGmsh, RefusesBadFiles)
  {
    expect_refusal(from_file(folder / "none.msh", 2), {"no file", "none.msh"});
    expect_refusal(from_file(folder / "none.geo", 2), {"no file", "none.geo"});
    expect_refusal(from_file(write("bad.geo", plate + "Line(;"), 2),
                   {"syntax error", "bad.geo"});
    expect_refusal(from_file(write("plate.geo", plate), 3), {"dimension 2"});
    expect_refusal(msh(""), {"empty"});
    expect_refusal(msh(square, 3), {"dimension 2"});
    expect_refusal(msh(square, 1), {"dimension 2"});
    expect_refusal(msh(replaced(square, "$Nodes\n6", "$Nodes\n1000000000")),
                   {"promises"});

    const std::string text = saved(plate, {});
    expect_refusal(msh(replaced(text, "\n0 1 0 1\n", "\n0 1 0 1000000000\n")),
                   {"promises"});
    for (const std::string &whole :
         {square, text, saved(plate, {{"Binary", 1}})})
      for (std::size_t tenths = 1; tenths < 10; ++tenths)
        expect_refusal(msh(whole.substr(0, whole.size() * tenths / 10)),
                       {"cut off"});
  }

  TEST_F(ParallelGmsh, TakesScriptsThatMeshSaveAndExit)
  {
    write("plate.inc", plate);
    for (const std::string ending :
         {"Exit;",
          "Mesh 2; Save \"own.msh\";",
          "Mesh 2; Save \"own.msh\"; Exit; Delete Model;",
          "If (1)\n  Exit;\nEndIf\n",
          "ExitWidth = 1; // Exit;\n"})
      {
        const auto script =
          write("plate.geo", "Include \"plate.inc\";\n" + ending + "\n");
        expect_sound(load(from_file(script, 2)), 1);
      }
    for (const auto &entry : std::filesystem::directory_iterator(folder))
      EXPECT_FALSE(entry.path().filename().string().starts_with("."));
  }

  TEST_F(ParallelGmsh, AppliesTheScalingFactorOnce)
  {
    const std::string script = plate + "Mesh.ScalingFactor = 0.5;\n";
    for (const std::string ending : {"", "Mesh 2; Save \"own.msh\";\n"})
      expect_sound(load(from_file(write("plate.geo", script + ending), 2)),
                   0.25);
    expect_sound(load(msh(saved(script, {}))), 0.25);
    expect_sound(load(from_file(write("plate.geo", plate), 2)), 1);
  }

  TEST_F(ParallelGmsh, RunsNoScriptInOrBesideAMesh)
  {
    const auto        trace = folder / "trace";
    const std::string script =
      "Printf(\"ran\") > \"" + trace.string() + "\";\n";
    expect_refusal(msh(script + plate), {".geo"});
    write("mesh.msh.opt", script);
    expect_sound(load(msh(square + script)), 1);
    EXPECT_FALSE(std::filesystem::exists(trace));

    load(from_file(write("plate.geo", script + plate), 2));
    EXPECT_EQ(std::filesystem::exists(trace), Communicator().is_root());
  }
} // namespace pentaflow::tests
