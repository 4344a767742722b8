#include "checks.h"

#include <pentaflow/mesh/statistics.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <fstream>

namespace pentaflow::tests
{
  namespace
  {
    /// By Leibniz's formula.
    double
    cell_volume(const Mesh &mesh, const Index c)
    {
      std::array<unsigned int, 4> storage = {{0, 1, 2, 3}};
      const auto axes = std::span(storage).first(mesh.dimension);
      const auto cell = mesh.cell(c);
      double     sum = 0, n_terms = 0;
      do
        {
          double term = 1;
          for (unsigned int i = 0; i < axes.size(); ++i)
            {
              term *= mesh.points[cell[i + 1]][axes[i]] -
                      mesh.points[cell[0]][axes[i]];
              for (unsigned int j = 0; j < i; ++j)
                term *= axes[j] > axes[i] ? -1 : 1;
            }
          sum += term;
          ++n_terms;
        }
      while (std::ranges::next_permutation(axes).found);
      return std::abs(sum) / n_terms;
    }

    void
    expect_closed_facets(const Mesh &mesh, const int rank)
    {
      std::map<std::multiset<std::uint64_t>, unsigned int> counts;
      const auto count = [&](const Index c, const unsigned int opposite) {
        std::multiset<std::uint64_t> facet;
        bool                         is_ours = false;
        for (unsigned int i = 0; i <= mesh.dimension; ++i)
          if (i != opposite)
            {
              facet.insert(mesh.shared_numbers[mesh.cell(c)[i]]);
              is_ours = is_ours || mesh.owners[mesh.cell(c)[i]] == rank;
            }
        if (is_ours)
          ++counts[facet];
      };
      for (Index c = 0; c < mesh.n_cells(); ++c)
        for (unsigned int opposite = 0; opposite <= mesh.dimension; ++opposite)
          count(c, opposite);
      for (const BoundaryFacet &facet : mesh.facets)
        count(facet.cell, facet.opposite);

      // In a narrow periodic mesh, distinct facets have the same shared
      // numbers.
      const bool periodic = mesh.numbers != mesh.shared_numbers;
      EXPECT_EQ(0, std::ranges::count_if(counts, [&](const auto &entry) {
                  return periodic ? entry.second % 2 != 0 : entry.second != 2;
                }));
    }

    void
    expect_owners_to_agree(const Mesh &mesh, const Communicator &communicator)
    {
      std::vector<std::array<std::uint64_t, 2>> claims;
      for (Index v = 0; v < mesh.points.size(); ++v)
        claims.push_back({{mesh.shared_numbers[v],
                           static_cast<std::uint64_t>(mesh.owners[v])}});
      std::map<std::uint64_t, std::set<std::uint64_t>> owners;
      for (const auto &[number, owner] : communicator.all_gather(claims))
        owners[number].insert(owner);
      EXPECT_TRUE(std::ranges::all_of(
        owners, [](const auto &entry) { return entry.second.size() == 1; }));
    }
  } // namespace

  MeshSettings
  box(const std::vector<unsigned int> &subdivisions)
  {
    MeshSettings settings;
    settings.dimension    = static_cast<unsigned int>(subdivisions.size());
    settings.subdivisions = subdivisions;
    for (unsigned int axis = 0; axis < settings.dimension; ++axis)
      settings.upper_corner[axis] = axis + 1;
    return settings;
  }

  MeshSettings
  from_file(const std::filesystem::path &file,
            const unsigned int           dimension,
            const bool                   space_time)
  {
    MeshSettings settings;
    settings.files      = {file};
    settings.dimension  = dimension;
    settings.space_time = space_time;
    return settings;
  }

  Mesh
  load(const MeshSettings &settings, const Notes &notes)
  {
    return load_mesh(settings, 0, Communicator(), notes);
  }

  CellSet
  all_cells(const Mesh &share, const Communicator &communicator)
  {
    std::vector<std::uint64_t> numbers;
    numbers.reserve(share.cell_vertices.size());
    for (const Index v : share.cell_vertices)
      numbers.push_back(share.numbers[v]);
    numbers = communicator.all_gather(numbers);
    CellSet cells;
    for (auto first = numbers.begin(); first != numbers.end();
         first += share.dimension + 1)
      cells.emplace(first, first + share.dimension + 1);
    return cells;
  }

  void
  expect_sound(const Mesh &share, const double volume)
  {
    const Communicator world;
    const auto         is_ours = [&](const Index v) {
      return share.owners[v] == world.rank();
    };
    double sum   = 0;
    Index  first = 0;
    for (Index c = 0; c < share.n_cells(); ++c)
      {
        EXPECT_TRUE(std::ranges::any_of(share.cell(c), is_ours));
        EXPECT_GE(std::ranges::min(share.cell(c)), first);
        EXPECT_GT(cell_volume(share, c), 0);
        first = std::ranges::min(share.cell(c));
        sum += is_ours(share.cell(c)[0]) ? cell_volume(share, c) : 0;
      }
    EXPECT_NEAR(world.sum(sum) / volume, 1, 1e-10);
    expect_closed_facets(share, world.rank());
    expect_owners_to_agree(share, world);
  }

  std::map<std::string, double>
  boundary_measures(const Mesh &share)
  {
    std::map<std::string, double> measures;
    for (const auto &boundary :
         mesh_statistics(share, Communicator()).boundaries)
      measures[boundary.name] = std::round(boundary.measure * 1e9) / 1e9;
    return measures;
  }

  void
  expect_refusal(const MeshSettings             &settings,
                 const std::vector<std::string> &words)
  {
    try
      {
        load(settings);
        ADD_FAILURE() << "Not refused: " << words.front();
      }
    catch (const Error &error)
      {
        EXPECT_EQ(error.status, ExitStatus::bad_input);
        for (const std::string &word : words)
          EXPECT_PRED_FORMAT2(testing::IsSubstring, word, error.what());
      }
  }

  void
  WithFolder::SetUp()
  {
    std::string name = testing::TempDir() + "mesh-XXXXXX";
    ASSERT_NE(mkdtemp(name.data()), nullptr);
    folder = name;
  }

  void
  WithFolder::TearDown()
  {
    std::filesystem::remove_all(folder);
  }

  std::filesystem::path
  WithFolder::write(const std::string &name, const std::string &contents) const
  {
    std::ofstream(folder / name, std::ios::binary) << contents;
    return folder / name;
  }

  std::string
  contents_of(const std::filesystem::path &file)
  {
    return concatenate(std::ifstream(file, std::ios::binary).rdbuf());
  }

  std::string
  replaced(std::string        text,
           const std::string &old_text,
           const std::string &new_text)
  {
    return text.replace(text.find(old_text), old_text.size(), new_text);
  }
} // namespace pentaflow::tests
