#pragma once

#include <string>
#include <vector>

namespace pentaflow::inline base
{
  /// Whether it starts with the byte-order mark of UTF-16.
  bool
  is_utf16(const std::string &bytes);

  /**
   * A text without its byte-order mark, with line feeds for any line ends and
   * with blanks for no-break spaces. UTF-16 becomes UTF-8. Other bytes stay as
   * they are, so a comment may be in any charset: call require_utf8() on the
   * words that are used.
   */
  std::string
  decode(const std::string &bytes);

  /// The lines of that, with blanks for tabs.
  std::vector<std::string>
  decode_lines(const std::string &bytes);

  /// A name from a mesh, as a parameter file would spell it.
  std::string
  decode_name(const std::string &bytes);

  /// Fit for a message: with '?' for all but ASCII, unless it is in UTF-8.
  std::string
  printable(std::string text);

  /// Refuses any other @p text. The @p context opens the message.
  void
  require_utf8(const std::string &text, const std::string &context = "");
} // namespace pentaflow::inline base
