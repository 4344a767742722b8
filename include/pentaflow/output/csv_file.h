#pragma once

#include <pentaflow/output/folder.h>

#include <span>
#include <string>
#include <vector>

namespace pentaflow::inline output
{
  /// With 15 digits, in any locale.
  std::string
  format_number(double value);

  /// As a cell that stays text, whatever its characters.
  std::string
  format_text(const std::string &text);

  /// The columns of a vector, such as "force_x,force_y,".
  std::string
  components(const std::string &prefix, unsigned int dimension);

  /// A table that collects rows and writes them in flush(). For the root alone.
  class CsvFile
  {
  public:
    /// @p columns is the header line.
    CsvFile(std::string name, const std::string &columns);

    /// Not-a-number gives an empty value.
    CsvFile &
    operator<<(double value);
    CsvFile &
    operator<<(std::span<const double> values);
    CsvFile &
    operator<<(const std::string &text);

    void
    end_row();

    /// A file that a resumed run goes on with keeps its number of columns.
    void
    flush(Folder &folder);

  private:
    /// The pending rows, cut or filled to so many columns.
    std::string
    fitted(std::size_t n_columns) const;

    std::string file_name;
    std::string header;
    std::string pending;

    /// Of the file; zero until it is known.
    std::size_t width = 0;
  };
} // namespace pentaflow::inline output
