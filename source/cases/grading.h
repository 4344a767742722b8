#pragma once

#include <vector>

namespace pentaflow::inline cases
{
  /// Cell sizes in proportion to (a + s)/(b + s) at the distance s. They are
  /// uniform if a equals b.
  struct Grading
  {
    double a = 1;
    double b = 1;
  };

  /// The grid lines along one axis, laid down stretch by stretch.
  class GridLines
  {
  public:
    /// The end of a stretch from which distances count.
    enum class From
    {
      start,
      end,
      both
    };

    explicit GridLines(const double start)
      : positions{start}
    {
    }

    /// Adds @p n_cells that reach to @p end.
    GridLines &
    extend(double end, unsigned int n_cells, const Grading &grading, From from);

    std::vector<double> positions;
  };
} // namespace pentaflow::inline cases
