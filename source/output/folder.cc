#include <pentaflow/base/error.h>
#include <pentaflow/output/folder.h>

#include <system_error>
#include <utility>

#include "earlier_run.h"

namespace pentaflow::inline output
{
  namespace
  {
    namespace fs = std::filesystem;

    constexpr const char *draft_suffix = ".part";
  } // namespace

  Folder::Folder(fs::path            directory,
                 const Communicator &communicator,
                 Notes               notes)
    : location(std::move(directory))
    , comm(communicator)
    , note(std::move(notes))
  {
  }

  void
  Folder::lock()
  {
    on_root([&] { folder_lock.acquire(location); });
  }

  void
  Folder::clear(const std::string &spared)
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

      folder_lock.acquire(location);

      EarlierRun earlier(location);
      earlier.set_aside_if_unfinished(note);
      earlier.remove_all(spared);
      fs::remove(location / file_list_name);
      growing.try_emplace(file_list_name, location / file_list_name);
      for (const std::string &name : earlier.names)
        list(name);
    });
  }

  void
  Folder::rewind(const fs::path &checkpoint, const FileSizes &sizes)
  {
    on_root([&] {
      // A newer one that is unusable must never become the one before.
      fs::rename(checkpoint, location / newest_checkpoint);

      EarlierRun earlier(location);
      if (sizes.contains(file_list_name))
        earlier.rewind(sizes.at(file_list_name));
      claimed.insert(earlier.names.begin(), earlier.names.end());

      for (const auto &[name, size] : sizes)
        if (fs::is_regular_file(fs::symlink_status(location / name)))
          growing.try_emplace(name, location / name, size);
        else
          {
            claimed.erase(name);
            note(concatenate(
              (location / name).string(),
              " is gone, and will lack what came before the checkpoint."));
          }

      if (!growing.contains(file_list_name))
        {
          fs::remove(location / file_list_name);
          growing.try_emplace(file_list_name, location / file_list_name);
          for (const char *name : {newest_checkpoint, previous_checkpoint})
            list(name);
          for (const auto &file : growing)
            list(file.first);
        }
    });
  }

  void
  Folder::list(const std::string &name)
  {
    claimed.insert(name);
    growing.at(file_list_name).append(name + '\n');
  }

  fs::path
  Folder::claim(const std::string &name)
  {
    fs::path file = location / name;
    if (claimed.contains(name))
      return file;

    if (is_taken(file))
      {
        const fs::path saved = free_name(file.string() + ".saved-");
        fs::rename(file, saved);
        note(concatenate(file.string(),
                         " is not from an earlier run, and was renamed to ",
                         saved.filename().string(),
                         "."));
      }
    list(name);
    return file;
  }

  OutputFile &
  Folder::growing_file(const std::string &name, const std::string_view header)
  {
    if (!growing.contains(name))
      growing.try_emplace(name, claim(name)).first->second.append(header);
    return growing.at(name);
  }

  fs::path
  Folder::write_draft(const std::string           &name,
                      const std::vector<FilePart> &parts)
  {
    const std::string draft = name + draft_suffix;
    on_root([&] { OutputFile(claim(draft)).close(); });
    // MPI-IO would take a ':' in the path for the end of a file system's name,
    // and Open MPI's lets all files of one name share a semaphore.
    comm.collectively([&] {
      OutputFile shared(location / draft, OutputFile::Shared());
      for (const FilePart &part : parts)
        shared.write_at(part.offset, part.bytes);
      shared.sync();
      shared.close();
    });
    return location / draft;
  }

  void
  Folder::write(const std::string &name, const std::string_view content)
  {
    on_root([&] {
      const fs::path draft = claim(name + draft_suffix);
      OutputFile     file(draft);
      file.append(content);
      file.close();
      fs::rename(draft, claim(name));
    });
  }

  void
  Folder::write(const std::string &name, const std::vector<FilePart> &parts)
  {
    const fs::path draft = write_draft(name, parts);
    on_root([&] { fs::rename(draft, claim(name)); });
  }

  void
  Folder::close_growing_files()
  {
    on_root([&] {
      for (auto &[name, file] : growing)
        if (name != file_list_name)
          file.close();
    });
  }

  void
  Folder::write_checkpoint(
    const std::function<std::vector<FilePart>(const FileSizes &)> &encode)
  {
    const fs::path newest   = location / newest_checkpoint,
                   previous = location / previous_checkpoint;
    FileSizes sizes;
    on_root([&] { // They are listed first, so that rewind() keeps them.
      claim(newest_checkpoint);
      claim(previous_checkpoint);
      for (const auto &[name, file] : growing)
        {
          file.sync();
          sizes[name] = file.size();
        }
    });

    const fs::path draft = write_draft(newest_checkpoint, encode(sizes));
    on_root([&] {
      sync_folder(location);
      if (is_taken(newest))
        fs::rename(newest, previous);
      fs::rename(draft, newest);
      sync_folder(location);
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
} // namespace pentaflow::inline output
