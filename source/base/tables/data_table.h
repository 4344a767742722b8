#pragma once

#include <span>

#include "table_file.h"

namespace pentaflow::inline base
{
  /// A function that is linear in each argument between the rows of a table,
  /// and constant beyond them.
  class DataTable
  {
  public:
    /// Refuses rows that contradict each other, or do not fill a grid.
    explicit DataTable(const TableRows &rows);

    double
    operator()(std::span<const double> arguments);

    struct Axis
    {
      std::string         name;
      std::vector<double> knots;

      /// The extremes that were asked for, if they lie beyond the knots.
      double lowest, highest;
    };

    std::vector<Axis> axes;

    /// For notes: how they begin, and what they have yet to say.
    std::string              title;
    std::vector<std::string> warnings;
    bool                     may_note_range = true;

  private:
    /// Along the first axes there is no more to do: @p offset is their place.
    double
    interpolate(std::span<const double> arguments,
                std::size_t             axis,
                std::size_t             offset) const;

    /// The last argument runs fastest.
    std::vector<double> values;
  };
} // namespace pentaflow::inline base
