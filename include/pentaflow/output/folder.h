#pragma once

#include <pentaflow/base/communicator.h>
#include <pentaflow/mesh/mesh.h>
#include <pentaflow/output/folder_lock.h>
#include <pentaflow/output/output_file.h>
#include <pentaflow/output/output_position.h>

#include <filesystem>
#include <map>
#include <set>
#include <string>
#include <string_view>

namespace pentaflow::inline output
{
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

    /// Collective. Refuses a folder that another run is using, and keeps others
    /// out from now on, or from when it is made.
    void
    lock();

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

    /// Collective. The same for the @p parts of all ranks. They outlast a loss
    /// of power before they replace an older file.
    void
    write(const std::string &name, const std::vector<FilePart> &parts);

    /// Collective. Ends all files that grow, but the list.
    void
    close_growing_files();

    /// Collective. Writes the checkpoint that all ranks @p encode together, the
    /// root with the present sizes of the files, and keeps the one before.
    void
    write_checkpoint(
      const std::function<std::vector<FilePart>(const FileSizes &)> &encode);

    /// Collective. Does @p work on the root, and fails on all ranks or none.
    void
    on_root(const std::function<void()> &work) const;

  private:
    void
    list(const std::string &name);

    /// Collective.
    std::filesystem::path
    write_draft(const std::string &name, const std::vector<FilePart> &parts);

    std::filesystem::path             location;
    Communicator                      comm;
    Notes                             note;
    FolderLock                        folder_lock;
    std::map<std::string, OutputFile> growing;
    std::set<std::string>             claimed;
  };
} // namespace pentaflow::inline output
