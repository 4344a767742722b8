#pragma once

#include <filesystem>
#include <string>

namespace pentaflow::inline base
{
  /// The bytes of a user's file, unpacked if gzip has packed them. Refuses one
  /// that is missing, is empty, or has more than @p most_bytes.
  std::string
  read_whole_file(const std::filesystem::path &file, double most_bytes);
} // namespace pentaflow::inline base
