#pragma once

#include <string>
#include <vector>

namespace pentaflow
{
  /// The lines of a text in UTF-8, UTF-16 or Latin-1 with any line ends: in
  /// UTF-8, with plain blanks for tabs and no-break spaces.
  std::vector<std::string>
  decode_lines(const std::string &bytes);
} // namespace pentaflow
