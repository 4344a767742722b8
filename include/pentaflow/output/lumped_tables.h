#pragma once

#include <pentaflow/output/csv_file.h>
#include <pentaflow/solver/march.h>

namespace pentaflow::inline output
{
  /// `bodies.csv` and `plenums.csv`.
  class LumpedTables
  {
  public:
    explicit LumpedTables(unsigned int space_dimension);

    /// Collective. Writes a row for each body and each plenum.
    void
    write(const Front &front, const SlabBuilder &builder, Folder &folder);

  private:
    unsigned int dimension;
    CsvFile      bodies;
    CsvFile      plenums;
  };
} // namespace pentaflow::inline output
