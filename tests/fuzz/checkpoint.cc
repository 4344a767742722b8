#include <boost/crc.hpp>

#include "fuzz.h"
#include "restart/stored_checkpoint.h"
#include "restart/stored_state.h"

/// The bytes are a checkpoint or a state file. Their checksum is put right, so
/// that the fuzzer gets past it.
void
pentaflow::read_fuzzed(const std::string &bytes)
{
  std::string        content = bytes.substr(0, bytes.size() - 4);
  boost::crc_32_type crc;
  crc.process_bytes(content.data(), content.size());
  const std::uint32_t checksum = crc.checksum();
  content.append(reinterpret_cast<const char *>(&checksum), sizeof(checksum));

  const auto file = scratch_file("file.bin", content);
  if (bytes.starts_with("PFSTATE"))
    write_state(read_stored_state(file), 0, 0);
  else
    {
      CheckpointReader reader(file, {});
      write_checkpoint(reader.verified(reader.mismatch), std::identity());
    }
}
