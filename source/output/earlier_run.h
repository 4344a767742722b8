#pragma once

#include <pentaflow/mesh/mesh.h>

#include <filesystem>
#include <string>
#include <vector>

namespace pentaflow::inline output
{
  inline constexpr const char *file_list_name = ".pentaflow-files";

  /// The files that an earlier run has listed as its own in a result folder. No
  /// others are touched.
  class EarlierRun
  {
  public:
    explicit EarlierRun(std::filesystem::path directory);

    /// If it has a checkpoint and has not ended, keeps its files in a
    /// subfolder, where it can be resumed.
    void
    set_aside_if_unfinished(const Notes &notes) const;

    /// Removes all files but the one @p spared.
    void
    remove_all(const std::string &spared);

    /// Removes the files that were listed after the list had this @p size.
    void
    rewind(std::uint64_t size);

    /// Those that are left, in the order of the list.
    std::vector<std::string> names;

  private:
    void
    remove(const std::string &name) const;

    std::filesystem::path folder;
  };

  /// A link counts, even if it leads nowhere.
  bool
  is_taken(const std::filesystem::path &path);

  /// The @p stem and the lowest number with which it is not taken.
  std::filesystem::path
  free_name(const std::string &stem);
} // namespace pentaflow::inline output
