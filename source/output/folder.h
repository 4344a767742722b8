#pragma once

#include <pentaflow/base/communicator.h>
#include <pentaflow/output/checkpoint.h>

#include <filesystem>
#include <fstream>
#include <map>
#include <set>
#include <string>
#include <string_view>

namespace pentaflow
{
  /// A failure to write it throws an Error, on this rank alone.
  class OutputFile
  {
  public:
    /// Goes on after the first @p n_kept bytes, and drops all others.
    explicit OutputFile(std::filesystem::path name, std::uint64_t n_kept = 0);

    /// Writes through to the system. The next call overwrites the @p footer.
    void
    append(std::string_view text, std::string_view footer = {});

    /// Without the footer.
    std::uint64_t
    size() const
    {
      return n_bytes;
    }

  private:
    void
    check() const;

    std::filesystem::path path;
    std::uint64_t         n_bytes;
    std::ofstream         stream;
  };

  /**
   * The result folder. It lists the files that pentaflow writes there, so that
   * the next run removes those and no others.
   */
  class Folder
  {
  public:
    Folder(std::filesystem::path directory,
           const Communicator   &communicator,
           Notes                 notes);

    /// Collective. Makes the folder, or removes an earlier run's files from it,
    /// but for the one @p spared.
    void
    clear(const std::string &spared);

    /// Collective, in place of clear(). Goes back to when the @p checkpoint was
    /// written, and the files had these @p sizes.
    void
    rewind(const std::filesystem::path &checkpoint, const FileSizes &sizes);

    const std::filesystem::path &
    path() const
    {
      return location;
    }

    /// On the root alone. Lists a file or subfolder as ours before any rank
    /// writes it. A user's file of that name is renamed.
    std::filesystem::path
    claim(const std::string &name);

    /// On the root alone. A file that grows during the run.
    OutputFile &
    growing_file(const std::string &name, std::string_view header);

    /// Collective. Writes the root's @p content, whole or not at all.
    void
    write(const std::string &name, std::string_view content);

    /// Collective. Writes the root's @p checkpoint with the present sizes of
    /// the files, and keeps the one before.
    void
    write_checkpoint(Checkpoint &checkpoint);

    /// Collective. Does @p work on the root, and fails on all ranks or none.
    void
    on_root(const std::function<void()> &work) const;

  private:
    void
    list(const std::string &name);

    std::filesystem::path
    write_draft(const std::string &name, std::string_view content);

    std::filesystem::path             location;
    Communicator                      comm;
    Notes                             note;
    std::map<std::string, OutputFile> growing;
    std::set<std::string>             claimed;
  };
} // namespace pentaflow
