#pragma once

#include <pentaflow/restart/checkpoint.h>

#include "binary_file.h"
#include "stored_versions.h"

namespace pentaflow::inline restart
{
  /// With this rank's shares, whose sizes @p total sums over the ranks.
  BinaryWriter
  write_checkpoint(const Checkpoint &checkpoint,
                   const std::function<std::uint64_t(std::uint64_t)> &total);

  /// Reads one rank's share of the points, and all the rest. It refuses a
  /// damaged file on this rank alone.
  class CheckpointReader
  {
  public:
    CheckpointReader(const std::filesystem::path &file, ReaderNumber number);

    /// Takes the exclusive or of all readers' `mismatch`.
    Checkpoint
    verified(std::uint32_t all_mismatches);

    std::uint32_t mismatch = 0;

  private:
    BinaryReader     reader;
    StoredCheckpoint stored;
  };
} // namespace pentaflow::inline restart
