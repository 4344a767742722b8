#include "moving_vertices.h"

#include <pentaflow/geometry/simplices.h>
#include <pentaflow/geometry/vectors.h>

#include <algorithm>
#include <functional>

namespace pentaflow::inline mesh
{
  void
  move_as_cells_allow(const MovableCells     &cells,
                      std::vector<Point>     &points,
                      std::vector<Vector<3>> &ways)
  {
    const std::vector<Point> before = points;
    std::vector<Vector<3>>   moves  = ways;
    std::vector<double>      parts(points.size(), 1.0);

    // Returns whether there is any.
    const auto for_each_crushed =
      [&](const std::function<void(std::span<const Index>)> &visit) {
        std::vector<bool> has_moved(points.size());
        for (std::size_t v = 0; v < points.size(); ++v)
          {
            points[v] = shifted(before[v], parts[cells.partners[v]], moves[v]);
            has_moved[v] = points[v] != before[v];
          }
        bool is_any = false;
        for (std::size_t c = 0;
             c < cells.corners.size() / (cells.dimension + 1);
             ++c)
          if (const auto cell =
                entries_of(cells.corners, c, cells.dimension + 1);
              std::ranges::any_of(
                cell, [&](const Index v) { return has_moved[v]; }) &&
              edge_determinant(cells.dimension, points, cell) /
                  edge_determinant(cells.dimension, before, cell) <
                0.25)
            {
              is_any = true;
              visit(cell);
            }
        return is_any;
      };

    const auto push = [&](const std::span<const Index> cell) {
      const Vector<3> longest = moves[std::ranges::max(
        cell, {}, [&](const Index v) { return dot(moves[v], moves[v]); })];
      for (const Index v : cell)
        if (cells.is_inner[v])
          moves[v] = longest;
    };
    constexpr unsigned int most_layers = 20;
    bool                   is_crushed  = true;
    for (unsigned int layer = 0; is_crushed && layer < most_layers; ++layer)
      is_crushed = for_each_crushed(push);

    for (std::vector<double> tried = parts; is_crushed; tried = parts)
      is_crushed = for_each_crushed([&](const std::span<const Index> cell) {
        for (const Index v : cell)
          parts[cells.partners[v]] =
            std::max(0.0, tried[cells.partners[v]] - 0.25);
      });

    for (std::size_t v = 0; v < points.size(); ++v)
      for (double &component : ways[v])
        component *= 1 - parts[cells.partners[v]];
  }
} // namespace pentaflow::inline mesh
