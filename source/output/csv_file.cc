#include <pentaflow/output/csv_file.h>

#include <array>
#include <charconv>
#include <cmath>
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
    // A spreadsheet would take these for formulas, even in quotes.
    const bool        formula = text.find_first_of("=+-@\t\r") == 0;
    const std::string cell    = formula ? '\'' + text : text;
    if (cell.find_first_of(",\"\r\n") == std::string::npos)
      pending += cell;
    else
      pending += (std::ostringstream() << std::quoted(cell, '"', '"')).str();
    pending += ',';
    return *this;
  }

  void
  CsvFile::end_row()
  {
    pending.back() = '\n';
  }

  void
  CsvFile::flush(Folder &folder)
  {
    OutputFile &file = folder.growing_file(file_name, header);
    if (!pending.empty())
      file.append(pending);
    pending.clear();
  }
} // namespace pentaflow::inline output
