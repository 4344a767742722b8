#pragma once

#include <pentaflow/postprocess/piece.h>

namespace pentaflow::inline postprocess
{
  /// Gives the points of a Piece the mean of the values that their cells have
  /// there. deal.II's patches each have points of their own.
  class PatchMerger
  {
  public:
    /// Appends an array, for which the patches have @p n_rows.
    void
    add_array(const Piece::Array &array, unsigned int n_rows);

    /// Adds the values of one patch at a @p point, by a @p weight. They lie @p
    /// stride apart.
    void
    add(Index point, double weight, const float *values, std::size_t stride);

    /// For all points that were added.
    std::vector<Piece::Array>
    means() const;

  private:
    std::vector<Piece::Array> arrays;
    std::vector<unsigned int> rows_of_array;

    /// For each point: the sum of the weights, and then that of each row.
    std::vector<double> sums;
    std::size_t         width = 1;
  };
} // namespace pentaflow::inline postprocess
