#pragma once

#include <pentaflow/base/communicator.h>

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

namespace pentaflow::inline output
{
  /// Some bytes of a file, and where they go.
  struct FilePart
  {
    std::uint64_t offset;
    std::string   bytes;
  };

  /// Collective. Writes all ranks' @p parts into an empty @p file, and waits
  /// until they would outlast a loss of power.
  void
  write_together(const std::filesystem::path &file,
                 const std::vector<FilePart> &parts,
                 const Communicator          &communicator);
} // namespace pentaflow::inline output
