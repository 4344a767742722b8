#pragma once

#include <pentaflow/geometry/bounds.h>

#include <functional>
#include <memory>
#include <vector>

namespace pentaflow::inline geometry
{
  /// An R-tree of numbered boxes. All four coordinates count.
  class BoxTree
  {
  public:
    explicit BoxTree(std::size_t                         n_boxes = 0,
                     const std::function<Bounds(Index)> &box_of  = {});

    std::vector<Index>
    intersecting(const Bounds &box) const;

    /// There must be a box.
    Index
    nearest(const Point &point) const;

    /**
     * The search for a nearest item. Gives @p visit the numbers of the boxes
     * around @p point, some more than once, and their distances from it. It
     * returns the radius within which it still has to see all boxes.
     */
    void
    search_around(const Point                                &point,
                  const std::function<double(Index, double)> &visit) const;

  private:
    /// Keeps Boost.Geometry's headers, which are slow to compile, in one unit.
    struct Tree;
    std::shared_ptr<const Tree> tree;
  };
} // namespace pentaflow::inline geometry
