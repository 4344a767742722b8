#include <pentaflow/base/error.h>
#include <pentaflow/mesh/grid.h>
#include <pentaflow/mesh/mixd.h>

#include <gtest/gtest.h>

#include <cstdlib>
#include <fstream>
#include <random>

#include "mesh/facets.h"
#include "mesh/readers/mesh_format.h"

namespace pentaflow
{
  namespace
  {
    constexpr unsigned int n_mutations = 600;

    ElementMesh
    read_as(const std::string &format, MeshFile file)
    {
      return mesh_formats().all().find(format)->second.read(file);
    }

    Mesh
    cube(const unsigned int dimension)
    {
      std::vector<std::vector<double>> axes(dimension, {0, 1});
      axes[0] = {0, 0.25, 1};
      return make_grid(
        axes, [](const Point &, const unsigned int axis, const bool upper) {
          return box_side_name(axis, upper);
        });
    }

    std::string
    to_mfem(const Mesh &mesh)
    {
      const std::vector<int> codes = {0, 1, 2, 4, 8};
      std::ostringstream     text;
      text << "MFEM mesh v1.0\ndimension\n"
           << mesh.dimension << "\nelements\n"
           << mesh.n_cells();
      for (Index c = 0; c < mesh.n_cells(); ++c)
        {
          text << "\n1 " << codes[mesh.dimension];
          for (const Index v : mesh.cell(c))
            text << ' ' << v;
        }
      text << "\nboundary\n" << mesh.facets.size();
      for (const BoundaryFacet &facet : mesh.facets)
        {
          text << '\n'
               << facet.boundary + 1 << ' ' << codes[mesh.dimension - 1];
          for (unsigned int i = 0; i < mesh.dimension; ++i)
            text << ' ' << facet_vertices(mesh, facet.cell, facet.opposite)[i];
        }
      text << "\nvertices\n"
           << mesh.points.size() << '\n'
           << mesh.dimension << '\n';
      for (const Point &point : mesh.points)
        for (unsigned int axis = 0; axis < mesh.dimension; ++axis)
          text << point[axis] << ' ';
      return text.str();
    }

    class Mutations : public testing::TestWithParam<unsigned int>
    {
    protected:
      std::size_t
      below(const std::size_t limit)
      {
        return random() % limit;
      }

      std::string
      mutated(std::string bytes)
      {
        static const std::vector<std::string> pieces = {"-1",
                                                        "0",
                                                        "nan",
                                                        "1e308",
                                                        "1e-320",
                                                        "2147483647",
                                                        "4294967295",
                                                        "99999999999999999999",
                                                        " ",
                                                        "\n",
                                                        "#",
                                                        "+",
                                                        "\x7f\xf8",
                                                        "\xff\xff\xff\xff",
                                                        std::string(4, '\0')};
        for (std::size_t left = 1 + below(3); left > 0 && !bytes.empty();
             --left)
          {
            const std::size_t  place = below(bytes.size());
            const std::string &piece = pieces[below(pieces.size())];
            switch (below(7))
              {
                case 0:
                  bytes[place] = static_cast<char>(below(256));
                  break;
                case 1:
                  bytes[place] = static_cast<char>('0' + below(10));
                  break;
                case 2:
                  bytes[place] = bytes[below(bytes.size())];
                  break;
                case 3:
                  bytes.replace(place, piece.size(), piece);
                  break;
                case 4:
                  bytes.insert(place, piece);
                  break;
                case 5:
                  bytes.erase(place, 1 + below(8));
                  break;
                default:
                  bytes.resize(place);
              }
          }
        return bytes;
      }

      /// Any other exception, or a sanitizer's report, fails the test.
      static bool
      is_accepted(const std::function<ElementMesh()> &read)
      {
        try
          {
            ElementMesh elements = read();
            drop_unused_points(elements);
            return make_simplices(elements, GetParam() == 4, {}).n_cells() > 0;
          }
        catch (const Error &error)
          {
            EXPECT_EQ(error.status, ExitStatus::bad_input);
            return false;
          }
      }

      /// Some mutations are harmless and most are not, so both must show.
      static void
      expect_read_or_refused(const std::function<ElementMesh()> &read_mutated)
      {
        unsigned int n_accepted = 0;
        for (unsigned int i = 0; i < n_mutations; ++i)
          n_accepted += is_accepted(read_mutated) ? 1 : 0;
        EXPECT_GT(n_accepted, 0U);
        EXPECT_LT(n_accepted, n_mutations / 2);
      }

      std::mt19937 random{GetParam()};
    };
  } // namespace

  TEST_P(Mutations, OfMfemAreReadOrRefused)
  {
    const std::string text = to_mfem(cube(GetParam()));
    ASSERT_TRUE(is_accepted([&] {
      return read_as("MFEM", {{}, text, GetParam(), {}});
    }));
    expect_read_or_refused([&] {
      return read_as("MFEM", {{}, mutated(text), GetParam(), {}});
    });
  }

  TEST_P(Mutations, OfMixdAreReadOrRefused)
  {
    std::string name = testing::TempDir() + "mixd-XXXXXX";
    ASSERT_NE(mkdtemp(name.data()), nullptr);
    const std::filesystem::path    folder = name;
    const std::vector<std::string> files  = {"minf", "mxyz", "mien", "mrng"};
    const Mesh                     mesh   = cube(GetParam());

    expect_read_or_refused([&] {
      write_mixd(mesh, folder);
      const auto        file  = folder / files[below(files.size())];
      const std::string bytes = mutated(read_mesh_bytes(file));
      std::ofstream(file, std::ios::binary) << bytes;
      return read_as("MIXD", {folder, "", GetParam(), {}});
    });
    std::filesystem::remove_all(folder);
  }

  INSTANTIATE_TEST_SUITE_P(Dimension, Mutations, testing::Range(1U, 5U));
} // namespace pentaflow
