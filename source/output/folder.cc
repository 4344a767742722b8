#include "folder.h"

#include <pentaflow/base/error.h>

#include <cerrno>
#include <system_error>
#include <utility>

namespace pentaflow
{
  namespace
  {
    namespace fs = std::filesystem;

    constexpr const char *list_name = ".pentaflow-files";

    Error
    write_error(const fs::path &path, const std::error_code &cause)
    {
      return {ExitStatus::other,
              concatenate("Cannot write ",
                          path.string(),
                          ": ",
                          cause.message(),
                          ". Check the free space and the permissions, or "
                          "choose another folder with --output.")};
    }

    /// A link counts, even if it leads nowhere.
    bool
    is_taken(const fs::path &path)
    {
      return fs::exists(fs::symlink_status(path));
    }

    /// Whether @p name is a file or an empty subfolder, and truly in @p folder.
    bool
    is_removable(const fs::path &folder, const fs::path &name)
    {
      if (name.empty() || name.is_absolute())
        return false;
      fs::path path = folder;
      for (const fs::path &step : name)
        if (step == "." || step == ".." || fs::is_symlink(path /= step))
          return false;
      return fs::is_regular_file(path) ||
             (fs::is_directory(path) && fs::is_empty(path));
    }

    fs::path
    free_name_beside(const fs::path &path)
    {
      for (unsigned int number = 1;; ++number)
        if (fs::path name = concatenate(path.string(), ".saved-", number);
            !is_taken(name))
          return name;
    }
  } // namespace

  OutputFile::OutputFile(fs::path name)
    : path(std::move(name))
    , stream(path, std::ios::binary)
  {
    check();
  }

  void
  OutputFile::append(const std::string_view text, const std::string_view footer)
  {
    stream << text << footer << std::flush;
    if (!footer.empty())
      stream.seekp(-static_cast<std::streamoff>(footer.size()), std::ios::cur);
    check();
  }

  void
  OutputFile::check() const
  {
    if (!stream)
      throw write_error(path, {errno, std::generic_category()});
  }

  Folder::Folder(fs::path            directory,
                 const std::string  &spared,
                 const Communicator &communicator,
                 Notes               notes)
    : location(std::move(directory))
    , comm(communicator)
    , note(std::move(notes))
  {
    on_root([&] {
      std::error_code failure;
      fs::create_directories(location, failure);
      if (failure)
        throw input_error("Cannot make the result folder ",
                          location.string(),
                          ": ",
                          failure.message(),
                          ". Choose another with --output.");
      remove_earlier_results(spared);
    });
  }

  void
  Folder::remove_earlier_results(const std::string &spared)
  {
    const fs::path list_path = location / list_name;

    std::vector<std::string> names;
    std::ifstream            earlier(list_path);
    for (std::string name; std::getline(earlier, name);)
      names.push_back(name);

    // Backwards, since a subfolder is listed before its files.
    for (auto name = names.rbegin(); name != names.rend(); ++name)
      if (!spared.empty() && *name == spared)
        claimed.insert(*name);
      else if (is_removable(location, *name))
        fs::remove(location / *name);

    fs::remove(list_path);
    list.emplace(list_path);
    for (const std::string &name : claimed)
      list->append(name + '\n');
  }

  fs::path
  Folder::claim(const std::string &name)
  {
    fs::path file = location / name;
    if (!list || !claimed.insert(name).second)
      return file;

    if (is_taken(file))
      {
        const fs::path saved = free_name_beside(file);
        fs::rename(file, saved);
        note(concatenate(file.string(),
                         " is not from an earlier run, and was renamed to ",
                         saved.filename().string(),
                         "."));
      }
    list->append(name + '\n');
    return file;
  }

  void
  Folder::write(const std::string &name, const std::string_view content)
  {
    on_root([&] {
      const fs::path draft = claim(name + ".part");
      OutputFile(draft).append(content);
      fs::rename(draft, claim(name));
    });
  }

  void
  Folder::on_root(const std::function<void()> &work) const
  {
    comm.collectively([&] {
      try
        {
          if (comm.is_root())
            work();
        }
      catch (const fs::filesystem_error &error)
        {
          throw write_error(error.path1(), error.code());
        }
    });
  }
} // namespace pentaflow
