#pragma once

#include <array>
#include <bit>
#include <cassert>
#include <span>

namespace pentaflow::inline geometry
{
  /// A point of a grid of pairs.
  struct Stair
  {
    unsigned int row;
    unsigned int column;
  };

  /**
   * Calls @p visit with the corners of each simplex of the staircase
   * triangulation of a product of two simplices.
   *
   * What a plane cuts out of a simplex is such a product, and so is the part on
   * either side. Its points form a grid, and each path from the first to the
   * last, by steps to the next row or column, is a simplex. If rows and columns
   * follow an order of all vertices, neighbours agree on their common face.
   */
  template <typename Visitor>
  void
  for_each_staircase(const unsigned int n_rows,
                     const unsigned int n_columns,
                     const Visitor     &visit)
  {
    std::array<Stair, 5> stairs  = {};
    const unsigned int   n_steps = n_rows + n_columns - 2;
    assert(n_rows > 0 && n_columns > 0 && n_steps < stairs.size());

    // Each bit of a path is a step: to the next column if it is set.
    for (unsigned int path = 0; path < 1U << n_steps; ++path)
      if (std::popcount(path) + 1U == n_columns)
        {
          for (unsigned int step = 0; step < n_steps; ++step)
            {
              Stair &next = stairs[step + 1] = stairs[step];
              ++((path >> step & 1) != 0 ? next.column : next.row);
            }
          visit(std::span<const Stair>(stairs).first(n_steps + 1));
        }
  }
} // namespace pentaflow::inline geometry
