#pragma once

#include <pentaflow/base/error.h>

#include <filesystem>
#include <string>
#include <string_view>

namespace pentaflow
{
  /// Each harness defines it. It may throw an input error, and nothing else.
  void
  read_fuzzed(const std::string &bytes);

  /// Writes a file into a private folder, which goes when the program ends.
  std::filesystem::path
  scratch_file(const std::string &name, std::string_view bytes);
} // namespace pentaflow
