#pragma once

#include <pentaflow/base/error.h>

#include <cstdint>
#include <filesystem>
#include <string_view>

namespace pentaflow::inline output
{
  Error
  write_error(const std::filesystem::path &path, const std::error_code &cause);

  /// Some bytes of a file, and where they go.
  struct FilePart
  {
    std::uint64_t offset;
    std::string   bytes;
  };

  /// A failure to write it throws an Error, on this rank alone.
  class OutputFile
  {
  public:
    /// Goes on after the first @p n_kept bytes, and drops all others.
    explicit OutputFile(std::filesystem::path name, std::uint64_t n_kept = 0);

    /// Opens a file of which other ranks write other parts, for write_at().
    struct Shared
    {
    };

    OutputFile(std::filesystem::path name, Shared);

    OutputFile(const OutputFile &) = delete;
    OutputFile &
    operator=(const OutputFile &) = delete;
    ~OutputFile();

    /// Writes through to the system. The next call overwrites the @p footer.
    void
    append(std::string_view text, std::string_view footer = {});

    /// Leaves the bytes before and after the @p text alone.
    void
    write_at(std::uint64_t offset, std::string_view text) const;

    /// Waits until what was written would outlast a loss of power.
    void
    sync() const;

    /// A network file system may report a failure only here.
    void
    close();

    /// Without the footer.
    std::uint64_t
    size() const
    {
      return n_bytes;
    }

  private:
    void
    seek_and_write(std::uint64_t offset, std::string_view text) const;

    std::filesystem::path path;
    std::uint64_t         n_bytes;
    int                   descriptor;
  };

  /// Waits until the names in a folder would outlast a loss of power.
  void
  sync_folder(const std::filesystem::path &folder);
} // namespace pentaflow::inline output
