#pragma once

#include <string>
#include <vector>

namespace pentaflow::inline base
{
  /// The cells of a text, with the separator that it turns out to use.
  struct Sheet
  {
    struct Row
    {
      /// Empty beyond the row's end.
      const std::string &
      operator[](std::size_t column) const;

      std::size_t line = 0;

      /// Trimmed, unquoted and printable(). The last is not empty.
      std::vector<std::string> cells;

      /// Its sign is left out, for a header may be written so.
      bool is_comment = false;
    };

    /// Refuses what is not text, or too large.
    explicit Sheet(const std::string &bytes);

    /// A blank stands for any run of blanks and tabs.
    char separator = ',';

    /// Ends the messages of errors that another charset than UTF-8 may cause.
    std::string charset_hint;

    /// Those that are not empty.
    std::vector<Row> rows;
  };
} // namespace pentaflow::inline base
