#include "place_sections.h"

namespace pentaflow::inline restart
{
  std::vector<FilePart>
  place_sections(BinaryWriter writer, const Communicator &communicator)
  {
    std::vector<FilePart> parts;
    std::uint64_t         end = 0;
    for (std::string &bytes : writer.sections)
      {
        if (parts.size() % 2 == 0 && !communicator.is_root())
          bytes.clear();
        const std::uint64_t size = bytes.size();
        parts.push_back(
          {end + communicator.total_before(size), std::move(bytes)});
        end += communicator.total(size);
      }

    std::uint32_t checksum = 0;
    for (const auto &[offset, bytes] : parts)
      checksum ^= checksum_term(bytes, end - offset - bytes.size());
    checksum = communicator.parity(checksum);
    if (communicator.is_root())
      parts.push_back(
        {end, {reinterpret_cast<const char *>(&checksum), sizeof(checksum)}});
    return parts;
  }
} // namespace pentaflow::inline restart
