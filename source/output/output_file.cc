#include <pentaflow/output/output_file.h>

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <utility>

namespace pentaflow::inline output
{
  namespace
  {
    namespace fs = std::filesystem;

    Error
    last_error(const fs::path &path)
    {
      return write_error(path, {errno, std::generic_category()});
    }

    /// A file system that cannot sync at all is no failure.
    bool
    syncs(const int descriptor)
    {
      return fsync(descriptor) == 0 || errno == EINVAL || errno == ENOTSUP;
    }
  } // namespace

  Error
  write_error(const fs::path &path, const std::error_code &cause)
  {
    return {
      ExitStatus::other,
      concatenate("Cannot write ",
                  path.string(),
                  ": ",
                  cause.message(),
                  ". Check the free space and the permissions, and go on with "
                  "--resume; or choose another folder with --output.")};
  }

  OutputFile::OutputFile(fs::path name, const std::uint64_t n_kept)
    : path(std::move(name))
    , n_bytes(n_kept)
  {
    if (n_kept > 0)
      fs::resize_file(path, n_kept);
    constexpr mode_t as_umask_allows = 0666;
    descriptor =
      open(path.c_str(),
           O_WRONLY | O_CLOEXEC | (n_kept > 0 ? 0 : O_CREAT | O_TRUNC),
           as_umask_allows);
    if (descriptor < 0)
      throw last_error(path);
  }

  OutputFile::OutputFile(fs::path name, Shared /*tag*/)
    : path(std::move(name))
    , n_bytes(0)
    , descriptor(open(path.c_str(), O_WRONLY | O_CLOEXEC))
  {
    if (descriptor < 0)
      throw last_error(path);
  }

  OutputFile::~OutputFile()
  {
    if (descriptor >= 0)
      ::close(descriptor);
  }

  void
  OutputFile::append(const std::string_view text, const std::string_view footer)
  {
    // In one piece, so that a kill does not fall between the two.
    if (footer.empty())
      seek_and_write(n_bytes, text);
    else
      seek_and_write(n_bytes, concatenate(text, footer));
    n_bytes += text.size();
  }

  void
  OutputFile::write_at(const std::uint64_t    offset,
                       const std::string_view text) const
  {
    if (text.empty())
      return;

    // Without the lock, NFS may write whole pages back, over another machine's
    // bytes. Where there are no locks, the write goes ahead all the same.
    struct flock range = {};
    range.l_type       = F_WRLCK;
    range.l_whence     = SEEK_SET;
    range.l_start      = static_cast<off_t>(offset);
    range.l_len        = static_cast<off_t>(text.size());
    fcntl(descriptor, F_SETLK, &range);
    seek_and_write(offset, text);
  }

  void
  OutputFile::seek_and_write(const std::uint64_t    offset,
                             const std::string_view text) const
  {
    if (lseek(descriptor, static_cast<off_t>(offset), SEEK_SET) < 0)
      throw last_error(path);
    for (std::string_view rest = text; !rest.empty();)
      if (const ssize_t written = write(descriptor, rest.data(), rest.size());
          written >= 0)
        rest.remove_prefix(written);
      else if (errno != EINTR)
        throw last_error(path);
  }

  void
  OutputFile::sync() const
  {
    if (!syncs(descriptor))
      throw last_error(path);
  }

  void
  OutputFile::close()
  {
    if (descriptor >= 0 && ::close(std::exchange(descriptor, -1)) != 0 &&
        errno != EINTR)
      throw last_error(path);
  }

  void
  sync_folder(const fs::path &folder)
  {
    const int descriptor = open(folder.c_str(), O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
      throw last_error(folder);
    const int cause = syncs(descriptor) ? 0 : errno;
    close(descriptor);
    if (cause != 0)
      throw write_error(folder, {cause, std::generic_category()});
  }
} // namespace pentaflow::inline output
