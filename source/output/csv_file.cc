#include <pentaflow/base/text.h>
#include <pentaflow/output/csv_file.h>
#include <pentaflow/output/stored_table.h>

#include <array>
#include <charconv>
#include <cmath>
#include <fstream>
#include <iomanip>
#include <sstream>
#include <utility>

namespace pentaflow::inline output
{
  std::string
  format_number(const double value)
  {
    std::array<char, 32> digits{};
    // Adding zero turns -0 into 0.
    const auto result = std::to_chars(digits.data(),
                                      digits.data() + digits.size(),
                                      value + 0.0,
                                      std::chars_format::general,
                                      15);
    return {digits.data(), result.ptr};
  }

  std::string
  format_text(const std::string &text)
  {
    // A spreadsheet would take these for formulas, even in quotes.
    const bool  formula = text.find_first_of("=+-@\t\r") == 0;
    std::string cell    = formula ? '\'' + text : text;
    if (cell.find_first_of(",\"\r\n") == std::string::npos)
      return cell;
    return (std::ostringstream() << std::quoted(cell, '"', '"')).str();
  }

  std::string
  components(const std::string &prefix, const unsigned int dimension)
  {
    std::string columns;
    for (unsigned int i = 0; i < dimension; ++i)
      columns += prefix + "xyz"[i] + ',';
    return columns;
  }

  CsvFile::CsvFile(std::string name, const std::string &columns)
    : file_name(std::move(name))
    , header(columns + '\n')
  {
  }

  CsvFile &
  CsvFile::operator<<(const double value)
  {
    if (!std::isnan(value))
      pending += format_number(value);
    pending += ',';
    return *this;
  }

  CsvFile &
  CsvFile::operator<<(const std::span<const double> values)
  {
    for (const double value : values)
      *this << value;
    return *this;
  }

  CsvFile &
  CsvFile::operator<<(const std::string &text)
  {
    pending += format_text(text) + ',';
    return *this;
  }

  void
  CsvFile::end_row()
  {
    pending.back() = '\n';
  }

  std::string
  CsvFile::fitted(const std::size_t n_columns) const
  {
    std::istringstream rows(pending);
    std::string        text;
    for (std::string line; std::getline(rows, line);)
      {
        Cells cells = cells_of(line);
        cells.resize(n_columns);
        text += join(cells, ",") + '\n';
      }
    return text;
  }

  void
  CsvFile::flush(Folder &folder)
  {
    OutputFile &file = folder.growing_file(file_name, header);
    if (width == 0)
      {
        std::string first_line;
        std::getline(std::ifstream(folder.path() / file_name), first_line);
        width = cells_of(first_line.empty() ? header : first_line).size();
      }
    if (!pending.empty())
      file.append(width == cells_of(header).size() ? pending : fitted(width));
    pending.clear();
  }
} // namespace pentaflow::inline output
