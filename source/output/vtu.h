#pragma once

#include <pentaflow/base/point.h>

#include <string>
#include <vector>

namespace pentaflow
{
  /// One rank's cells and their point data, as a VTU file is to show them.
  struct VtuPiece
  {
    /// Of the cells: 1 to 3.
    unsigned int dimension = 0;

    /// `dimension + 1` for simplices; more for prisms, whose lower simplex
    /// comes first.
    unsigned int points_per_cell = 0;

    double             time = 0;
    std::vector<Point> points;
    std::vector<Index> cell_points;

    /// Of the data's components. Those in a row with one name make a vector.
    std::vector<std::string> names;

    /// All components, point by point.
    std::vector<float> data;
  };

  /// The text of a `.vtu` file.
  std::string
  to_vtu(const VtuPiece &piece);

  /// The text of a `.pvtu` file that joins @p files, with the data of @p piece.
  std::string
  to_pvtu(const VtuPiece &piece, const std::vector<std::string> &files);
} // namespace pentaflow
