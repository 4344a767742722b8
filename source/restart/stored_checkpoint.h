#pragma once

#include <pentaflow/restart/checkpoint.h>

namespace pentaflow::inline restart
{


  /// Refuses a damaged file, on this rank alone.
  Checkpoint
  read_checkpoint(const std::filesystem::path &file);
} // namespace pentaflow::inline restart
