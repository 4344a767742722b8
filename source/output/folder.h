#pragma once

#include <pentaflow/base/communicator.h>
#include <pentaflow/mesh/mesh_settings.h>

#include <filesystem>
#include <fstream>
#include <optional>
#include <set>
#include <string>
#include <string_view>

namespace pentaflow
{
  /// A new file. A failure to write it throws an Error, on this rank alone.
  class OutputFile
  {
  public:
    explicit OutputFile(std::filesystem::path name);

    /// Writes through to the system. The next call overwrites the @p footer.
    void
    append(std::string_view text, std::string_view footer = {});

  private:
    void
    check() const;

    std::filesystem::path path;
    std::ofstream         stream;
  };

  /**
   * The result folder. It lists the files that pentaflow writes there, so that
   * the next run removes those and no others.
   */
  class Folder
  {
  public:
    /// Collective. Removes an earlier run's files, but for the one @p spared.
    Folder(std::filesystem::path directory,
           const std::string    &spared,
           const Communicator   &communicator,
           Notes                 notes);

    const std::filesystem::path &
    path() const
    {
      return location;
    }

    /// On the root alone. Lists a file or subfolder as ours before any rank
    /// writes it. A user's file of that name is renamed.
    std::filesystem::path
    claim(const std::string &name);

    /// Collective. Writes the root's @p content, whole or not at all.
    void
    write(const std::string &name, std::string_view content);

    /// Collective. Does @p work on the root, and fails on all ranks or none.
    void
    on_root(const std::function<void()> &work) const;

  private:
    void
    remove_earlier_results(const std::string &spared);

    std::filesystem::path     location;
    Communicator              comm;
    Notes                     note;
    std::optional<OutputFile> list;
    std::set<std::string>     claimed;
  };
} // namespace pentaflow
