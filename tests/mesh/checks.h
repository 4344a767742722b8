#pragma once

#include <pentaflow/base/error.h>
#include <pentaflow/mesh/mesh_settings.h>

#include <gtest/gtest.h>

#include <filesystem>
#include <map>
#include <set>
#include <string>
#include <vector>

namespace pentaflow::tests
{
  /// The box from the origin to (1, 2, 3), as far as it has axes.
  MeshSettings
  box(const std::vector<unsigned int> &subdivisions);

  MeshSettings
  from_file(const std::filesystem::path &file,
            unsigned int                 dimension,
            bool                         space_time = false);

  /// On all ranks.
  Mesh
  load(const MeshSettings &settings, const Notes &notes = {});

  /// Each cell once, as the numbers of its vertices.
  using CellSet = std::set<std::set<std::uint64_t>>;

  /// Collective. The cells of all ranks.
  CellSet
  all_cells(const Mesh         &share,
            const Communicator &communicator = Communicator());

  /**
   * Collective. Checks that the cells fill the @p volume, that owners agree,
   * and that each facet at an owned vertex has two cells or one and a boundary.
   */
  void
  expect_sound(const Mesh &share, double volume);

  /// Collective. By the name of each boundary.
  std::map<std::string, double>
  boundary_measures(const Mesh &share);

  /// Collective. Loading fails as bad input, with all the @p words in its
  /// message.
  void
  expect_refusal(const MeshSettings             &settings,
                 const std::vector<std::string> &words);

  /// Gives each test, on each rank, a temporary folder.
  class WithFolder : public testing::Test
  {
  protected:
    void
    SetUp() override;

    void
    TearDown() override;

    std::filesystem::path
    write(const std::string &name, const std::string &contents) const;

    std::filesystem::path folder;
  };

  std::string
  contents_of(const std::filesystem::path &file);

  /// With the first @p old_text replaced, which must occur.
  std::string
  replaced(std::string        text,
           const std::string &old_text,
           const std::string &new_text);
} // namespace pentaflow::tests
