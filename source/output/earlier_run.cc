#include "earlier_run.h"

#include <pentaflow/base/error.h>
#include <pentaflow/output/output_position.h>
#include <pentaflow/output/summary.h>

#include <algorithm>
#include <fstream>
#include <utility>

namespace pentaflow::inline output
{
  namespace
  {
    namespace fs = std::filesystem;

    /// Whether @p name leads to something that truly lies in the @p folder.
    bool
    is_inside(const fs::path &folder, const fs::path &name)
    {
      if (name.empty() || name.is_absolute())
        return false;
      fs::path path = folder;
      for (const fs::path &step : name)
        if (step == "." || step == ".." || fs::is_symlink(path /= step))
          return false;
      return true;
    }

    void
    link_or_copy(const fs::path &from, const fs::path &to)
    {
      std::error_code no_links;
      fs::create_directories(to.parent_path());
      fs::create_hard_link(from, to, no_links);
      if (no_links)
        fs::copy_file(from, to, fs::copy_options::overwrite_existing);
    }
  } // namespace

  bool
  is_taken(const fs::path &path)
  {
    return fs::exists(fs::symlink_status(path));
  }

  fs::path
  free_name(const std::string &stem)
  {
    for (unsigned int number = 1;; ++number)
      if (fs::path name = concatenate(stem, number); !is_taken(name))
        return name;
  }

  EarlierRun::EarlierRun(fs::path directory)
    : folder(std::move(directory))
  {
    // A last line without its end was cut off by a full disk.
    std::ifstream list(folder / file_list_name);
    for (std::string name; std::getline(list, name) && !list.eof();)
      names.push_back(name);
  }

  void
  EarlierRun::set_aside_if_unfinished(const Notes &notes) const
  {
    if (names.empty() ||
        !(is_taken(folder / newest_checkpoint) ||
          is_taken(folder / previous_checkpoint)) ||
        says_completed(folder / summary_file_name))
      return;

    // Nothing is moved, so that a kill leaves one whole run at least.
    const fs::path shelter = free_name(folder / "unfinished-");
    link_or_copy(folder / file_list_name, shelter / file_list_name);
    for (const std::string &name : names)
      if (is_inside(folder, name) && fs::is_regular_file(folder / name))
        link_or_copy(folder / name, shelter / name);
    notes(
      concatenate("The result folder held an unfinished run, which is now in ",
                  shelter.string(),
                  ". Give that as --output to --resume it."));
  }

  void
  EarlierRun::remove_all(const std::string &spared)
  {
    // A checkpoint must not outlive its tables.
    for (const char *checkpoint : {previous_checkpoint, newest_checkpoint})
      if (std::ranges::count(names, checkpoint) > 0)
        remove(checkpoint);

    const bool spares = std::erase(names, spared) > 0;
    rewind(0);
    if (spares)
      names.push_back(spared);
  }

  void
  EarlierRun::rewind(const std::uint64_t size)
  {
    std::size_t n_kept = 0;
    for (std::uint64_t end = 0; n_kept < names.size() && end < size; ++n_kept)
      end += names[n_kept].size() + 1;

    // Backwards, since a subfolder is listed before its files.
    for (; names.size() > n_kept; names.pop_back())
      remove(names.back());
  }

  void
  EarlierRun::remove(const std::string &name) const
  {
    const fs::path path = folder / name;
    if (is_inside(folder, name) &&
        (fs::is_regular_file(path) ||
         (fs::is_directory(path) && fs::is_empty(path))))
      fs::remove(path);
  }
} // namespace pentaflow::inline output
