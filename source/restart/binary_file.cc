#include "binary_file.h"

#include <pentaflow/base/error.h>

#include <zlib.h>

#include <utility>

namespace pentaflow::inline restart
{
  namespace
  {
    std::uint32_t
    shifted(const std::uint32_t term, const std::uint64_t n_bytes)
    {
      return crc32_combine(term, 0, static_cast<z_off_t>(n_bytes));
    }
  } // namespace

  BinaryWriter::BinaryWriter(const BinaryFormat &format)
    : sections{std::string(format.magic_word)}
  {
    write(&format.version);
  }

  std::uint32_t
  checksum_term(const std::string_view bytes, const std::uint64_t n_after)
  {
    return shifted(
      crc32_z(0, reinterpret_cast<const Bytef *>(bytes.data()), bytes.size()),
      n_after);
  }

  BinaryReader::BinaryReader(const std::filesystem::path &file,
                             const BinaryFormat          &expected,
                             const ReaderNumber           reader)
    : path(file)
    , format(expected)
    , share(reader)
  {
    std::error_code failure;
    n_left = file_size(file, failure);
    if (!failure)
      stream.open(file, std::ios::binary);
    if (!stream.is_open())
      refuse("cannot be opened");

    std::string word(format.magic_word.size(), ' ');
    read(word.data(), word.size());
    if (word != format.magic_word)
      refuse("was not written by pentaflow");

    read(&version);
    if (version < 1 || version > format.version)
      refuse(concatenate("has format version ",
                         version,
                         ", and this program reads versions 1 to ",
                         format.version));
  }

  void
  BinaryReader::require(const std::uint64_t count,
                        const std::size_t   bytes_each) const
  {
    if (count > n_left / bytes_each)
      refuse("is cut off");
  }

  std::uint32_t
  BinaryReader::finish()
  {
    const std::uint32_t found  = crc;
    std::uint32_t       stored = 0;
    read(&stored);
    if (n_left > 0)
      verify(1);
    return share.number == 0 ? found ^ stored : found;
  }

  void
  BinaryReader::verify(const std::uint32_t mismatch) const
  {
    if (mismatch != 0)
      refuse("is damaged: its checksum is wrong");
  }

  void
  BinaryReader::refuse(const std::string &reason) const
  {
    throw input_error(
      "The ", format.name, " ", path.string(), " ", reason, ".", format.remedy);
  }

  void
  BinaryReader::read_bytes(char             *bytes,
                           const std::size_t count,
                           const bool        is_summed)
  {
    if (count > n_left ||
        !stream.read(bytes, static_cast<std::streamsize>(count)))
      refuse("is cut off");
    n_left -= count;
    crc =
      shifted(crc, count) ^ (is_summed ? checksum_term({bytes, count}, 0) : 0);
  }

  void
  BinaryReader::skip(const std::uint64_t count)
  {
    stream.seekg(static_cast<std::streamoff>(count), std::ios::cur);
    n_left -= count;
    crc = shifted(crc, count);
  }
} // namespace pentaflow::inline restart
