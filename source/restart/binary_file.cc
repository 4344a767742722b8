#include "binary_file.h"

#include <pentaflow/base/error.h>

#include <utility>

namespace pentaflow::inline restart
{
  BinaryWriter::BinaryWriter(const BinaryFormat &format)
    : bytes(format.magic_word)
  {
    write(&format.version);
  }

  std::string
  BinaryWriter::finish()
  {
    boost::crc_32_type crc;
    crc.process_bytes(bytes.data(), bytes.size());
    const std::uint32_t checksum = crc.checksum();
    write(&checksum);
    return std::move(bytes);
  }

  BinaryReader::BinaryReader(const std::filesystem::path &file,
                             const BinaryFormat          &expected)
    : path(file)
    , format(expected)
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

    std::uint32_t version = 0;
    read(&version);
    if (version != format.version)
      refuse(concatenate("has format version ",
                         version,
                         ", and this program reads version ",
                         format.version));
  }

  void
  BinaryReader::require(const std::uint64_t count,
                        const std::size_t   bytes_each) const
  {
    if (count > n_left / bytes_each)
      refuse("is cut off");
  }

  void
  BinaryReader::finish()
  {
    const std::uint32_t expected = crc.checksum();
    std::uint32_t       stored   = 0;
    read(&stored);
    if (stored != expected || n_left > 0)
      refuse("is damaged: its checksum is wrong");
  }

  void
  BinaryReader::refuse(const std::string &reason) const
  {
    throw input_error(
      "The ", format.name, " ", path.string(), " ", reason, ".", format.remedy);
  }

  void
  BinaryReader::read_bytes(char *bytes, const std::size_t count)
  {
    if (count > n_left ||
        !stream.read(bytes, static_cast<std::streamsize>(count)))
      refuse("is cut off");
    n_left -= count;
    crc.process_bytes(bytes, count);
  }
} // namespace pentaflow::inline restart
