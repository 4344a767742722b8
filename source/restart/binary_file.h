#pragma once

#include <bit>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <string>
#include <type_traits>
#include <vector>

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
    /// The newest. All before it are read too.
    std::uint32_t version;
    /// For messages: what such a file is called, and what to do about a bad
    /// one.
    const char *name;
    const char *remedy;
  };

  /// Gathers one rank's bytes of a file. All ranks make the same calls.
  class BinaryWriter
  {
  public:
    explicit BinaryWriter(const BinaryFormat &format);

    /// The root's go into the file.
    template <typename T>
    void
    write(const T *items, const std::size_t count = 1)
    {
      append(sections.back(), items, count);
    }

    /// Those of all ranks go into the file, in the order of the ranks.
    template <typename T>
    void
    write_share(const std::vector<T> &items)
    {
      append(sections.emplace_back(), items.data(), items.size());
      sections.emplace_back();
    }

    /// By turns the root's, and shares.
    std::vector<std::string> sections;

  private:
    template <typename T>
    static void
    append(std::string &bytes, const T *items, const std::size_t count)
    {
      static_assert(std::is_trivially_copyable_v<T>);
      bytes.append(reinterpret_cast<const char *>(items), count * sizeof(T));
    }
  };

  /// What some @p bytes give to the CRC-32 of a text in which @p n_after follow
  /// them. The whole is the exclusive or of all such terms.
  std::uint32_t
  checksum_term(std::string_view bytes, std::uint64_t n_after);

  /// Which of several readers of one file this is.
  struct ReaderNumber
  {
    std::uint64_t number = 0;
    std::uint64_t count  = 1;
  };

  /// Its input errors are thrown on this rank alone.
  class BinaryReader
  {
  public:
    BinaryReader(const std::filesystem::path &file,
                 const BinaryFormat          &expected,
                 ReaderNumber                 reader = {});

    template <typename T>
    void
    read(T *items, const std::size_t count = 1)
    {
      static_assert(std::is_trivially_copyable_v<T>);
      read_bytes(
        reinterpret_cast<char *>(items), count * sizeof(T), share.number == 0);
    }

    /// Of @p count items in rows of @p length, reads this reader's share of the
    /// rows.
    template <typename T>
    void
    read_share(std::vector<T>     &items,
               const std::uint64_t count,
               const std::uint64_t length = 1)
    {
      static_assert(std::is_trivially_copyable_v<T>);
      require(count, sizeof(T));
      const auto start = [&](const std::uint64_t number) {
        return number == share.count ?
                 count :
                 count / length * number / share.count * length;
      };
      items.resize(start(share.number + 1) - start(share.number));
      skip(start(share.number) * sizeof(T));
      read_bytes(
        reinterpret_cast<char *>(items.data()), items.size() * sizeof(T), true);
      skip((count - start(share.number + 1)) * sizeof(T));
    }

    /// To be called before a @p count from the file is trusted.
    void
    require(std::uint64_t count, std::size_t bytes_each) const;

    /// Reads the checksum. The exclusive or of what all readers return is zero
    /// if it is right, and nothing follows it.
    std::uint32_t
    finish();

    /// Takes that exclusive or.
    void
    verify(std::uint32_t mismatch) const;

    [[noreturn]] void
    refuse(const std::string &reason) const;

    /// That of the file.
    std::uint32_t version = 0;

  private:
    void
    read_bytes(char *bytes, std::size_t count, bool is_summed);

    void
    skip(std::uint64_t count);

    std::filesystem::path path;
    BinaryFormat          format;
    std::ifstream         stream;
    std::uintmax_t        n_left = 0;
    ReaderNumber          share;

    /// Of the bytes so far, as if the others' were zero.
    std::uint32_t crc = 0;
  };
} // namespace pentaflow::inline restart
