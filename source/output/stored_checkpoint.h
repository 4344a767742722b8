#pragma once

#include <pentaflow/output/checkpoint.h>

namespace pentaflow
{
  inline constexpr const char *newest_checkpoint   = "checkpoint.bin";
  inline constexpr const char *previous_checkpoint = "checkpoint-previous.bin";

  /// In the format that doc/guide/restarts.md describes.
  std::string
  to_bytes(const Checkpoint &checkpoint);

  /// Refuses a damaged file, on this rank alone.
  Checkpoint
  read_checkpoint(const std::filesystem::path &file);
} // namespace pentaflow
