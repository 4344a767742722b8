#pragma once

#include <pentaflow/geometry/box_tree.h>
#include <pentaflow/geometry/simplices.h>

#include <optional>
#include <span>

namespace pentaflow::inline geometry
{
  /// Finds points among simplices of 1 to 3 dimensions, on one rank alone.
  class Locator
  {
  public:
    /// A place in the mesh.
    struct Location
    {
      Index cell;

      /// Of the cell's vertices: not negative, and 1 in sum.
      Barycentric weights;

      /// From the cell. Exactly 0 in it, and within round-off of it.
      double distance;
    };

    /// Keeps a copy of the mesh, whose cells have `dimension + 1` points each.
    /// One that @p is_embedded is a curve or a surface in a space of more
    /// dimensions.
    Locator(unsigned int           dimension,
            std::span<const Point> points,
            std::span<const Index> cell_points,
            bool                   is_embedded = false);

    /// The nearest place in the mesh; empty only if there are no cells.
    std::optional<Location>
    locate(Point point) const;

  private:
    Location
    locate_in(Index cell, const Point &point) const;

    unsigned int       n_corners;
    bool               is_embedded;
    std::vector<Point> points;
    std::vector<Index> cell_points;
    BoxTree            tree;
  };
} // namespace pentaflow::inline geometry
