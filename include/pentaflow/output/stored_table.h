#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace pentaflow::inline output
{
  /// The cells of a row, with any quotes.
  using Cells = std::vector<std::string>;

  Cells
  cells_of(const std::string &line);

  /// Not a number if it is empty.
  double
  number_in(const std::string &cell);

  /// Calls @p visit with the header and each row of a table that a CsvFile has
  /// written. A missing file has none.
  void
  for_each_row(
    const std::filesystem::path                                      &file,
    const std::function<void(const Cells &header, const Cells &row)> &visit);

  /// The text of `averages.csv`: the mean and the rms value, from the time @p
  /// start on, of each column in the tables of a @p folder. Its run began at @p
  /// first_time.
  std::string
  table_averages(const std::filesystem::path &folder,
                 double                       first_time,
                 double                       start);
} // namespace pentaflow::inline output
