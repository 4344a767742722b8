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

    /// Stays text, whatever its characters.
    CsvFile &
    operator<<(const std::string &text);

    void
    end_row();

    void
    flush(Folder &folder);

  private:
    std::string file_name;
    std::string header;
    std::string pending;
  };
} // namespace pentaflow::inline output
