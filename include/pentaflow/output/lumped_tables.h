#pragma once

#include <pentaflow/output/csv_file.h>
#include <pentaflow/solver/march.h>

namespace pentaflow::inline output
{
  /// `bodies.csv` and `plenums.csv`.
  class LumpedTables
  {
  public:
    /// The @p slab_builder must last.
    LumpedTables(const SlabBuilder &slab_builder, unsigned int space_dimension);

    /// Collective. Writes a row for each body and each plenum.
    void
    write(const Front &front, Folder &folder);

  private:
    const SlabBuilder &builder;
    unsigned int       dimension;
    CsvFile            bodies;
    CsvFile            plenums;
  };
} // namespace pentaflow::inline output
