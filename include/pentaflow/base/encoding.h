#pragma once

#include <string>
#include <vector>

namespace pentaflow::inline base
{
  /// The lines of a text in UTF-8, UTF-16 or Latin-1 with any line ends: in
  /// UTF-8, with plain blanks for no-break spaces.
  std::vector<std::string>
  decode_lines_with_tabs(const std::string &bytes);

  /// The same with blanks for tabs.
  std::vector<std::string>
  decode_lines(const std::string &bytes);

  /// The same as one text.
  std::string
  decode(const std::string &bytes);

  /// Whether it starts with the byte-order mark of UTF-16.
  bool
  is_utf16(const std::string &bytes);
} // namespace pentaflow::inline base
