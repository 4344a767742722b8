#pragma once

#include <boost/crc.hpp>

#include <bit>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <string>
#include <type_traits>

// Our binary files have a magic word, a format version, their content, and the
// CRC-32 of all that.

namespace pentaflow::inline restart
{
  static_assert(std::endian::native == std::endian::little,
                "The files hold numbers as they lie in memory.");

  /// What tells one kind of file from another.
  struct BinaryFormat
  {
    std::string_view magic_word;
    std::uint32_t    version;

    /// For messages: what such a file is called, and what to do about a bad
    /// one.
    const char *name;
    const char *remedy;
  };

  /// Gathers the bytes of one file.
  class BinaryWriter
  {
  public:
    explicit BinaryWriter(const BinaryFormat &format);

    template <typename T>
    void
    write(const T *items, const std::size_t count = 1)
    {
      static_assert(std::is_trivially_copyable_v<T>);
      bytes.append(reinterpret_cast<const char *>(items), count * sizeof(T));
    }

    /// The whole file.
    std::string
    finish();

  private:
    std::string bytes;
  };

  /// Its input errors are thrown on this rank alone.
  class BinaryReader
  {
  public:
    BinaryReader(const std::filesystem::path &file,
                 const BinaryFormat          &expected);

    template <typename T>
    void
    read(T *items, const std::size_t count = 1)
    {
      static_assert(std::is_trivially_copyable_v<T>);
      read_bytes(reinterpret_cast<char *>(items), count * sizeof(T));
    }

    /// To be called before a @p count from the file is trusted.
    void
    require(std::uint64_t count, std::size_t bytes_each) const;

    /// Verifies the checksum, and that nothing follows it.
    void
    finish();

    [[noreturn]] void
    refuse(const std::string &reason) const;

  private:
    void
    read_bytes(char *bytes, std::size_t count);

    std::filesystem::path path;
    BinaryFormat          format;
    std::ifstream         stream;
    std::uintmax_t        n_left = 0;
    boost::crc_32_type    crc;
  };
} // namespace pentaflow::inline restart
