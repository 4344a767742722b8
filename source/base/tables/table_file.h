#pragma once

#include <string>
#include <vector>

#include "numerals.h"

namespace pentaflow::inline base
{
  /// What the user says of a file. What is empty is left to its default.
  struct TableFormat
  {
    std::vector<std::string> arguments;
    std::string              value;
    DecimalMark              mark = DecimalMark::automatic;
  };

  /// The numbers that a table takes from its file, in the file's order.
  struct TableRows
  {
    /// One for each argument, and then the value's.
    std::vector<std::vector<double>> columns;

    /// For messages: the name of each column, and the line of each row.
    std::vector<std::string> names;
    std::vector<std::size_t> lines;

    /// Choices that may not be what the user meant.
    std::vector<std::string> warnings;
  };

  /// An input error names the line, but not the file.
  TableRows
  parse_table(const std::string &bytes, const TableFormat &format);
} // namespace pentaflow::inline base
