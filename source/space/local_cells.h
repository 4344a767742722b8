#pragma once

#include <pentaflow/slab/slice.h>

namespace pentaflow::inline space
{
  /**
   * A rank's part of a slice as deal.II wants it: its own cells, and then all
   * others that touch one of them, each with a positive volume. The slice
   * itself holds the cells around its own points, which is less.
   */
  struct LocalCells
  {
    /// Collective. Leaves out cells that are flat to round-off.
    LocalCells(const Slice &slice, const Communicator &communicator);

    std::vector<Point> vertices;

    /// Of the vertices of the own cells, which come first.
    std::vector<Index> slice_points;

    /// `dimension + 1` for each cell.
    std::vector<Index> cell_vertices;

    /// Of each cell. The numbers are unique among all ranks.
    std::vector<std::uint64_t> numbers;
    std::vector<int>           owners;

  private:
    void
    add_own_cells(const Slice &slice, const Communicator &communicator);

    void
    add_ghost_cells(const Slice &slice, const Communicator &communicator);
  };
} // namespace pentaflow::inline space
