#include "base/tables/data_table.h"
#include "fuzz.h"

/// The length of the bytes chooses the columns.
void
pentaflow::read_fuzzed(const std::string &bytes)
{
  const TableFormat format =
    bytes.size() % 2 == 0 ? TableFormat() : TableFormat{{"a", "2"}, "f"};
  DataTable table(parse_table(bytes, format));
  table(std::vector<double>(table.axes.size(), 0.5));
}
