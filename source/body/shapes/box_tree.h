#pragma once

#include <pentaflow/base/point.h>

#include <Eigen/Geometry>

#include <memory>
#include <vector>

namespace pentaflow::inline body
{
  using Box = Eigen::AlignedBox3d;

  inline Box
  widened(const Box &box, const double margin)
  {
    return {box.min().array() - margin, box.max().array() + margin};
  }

  /// An R-tree of numbered boxes.
  class BoxTree
  {
  public:
    explicit BoxTree(const std::vector<Box> &boxes = {});

    /// The numbers of those that meet @p box, in the place of what was @p
    /// found.
    void
    find(const Box &box, std::vector<Index> &found) const;

    /// Those of the @p count nearest, in no order.
    std::vector<Index>
    nearest(const Eigen::Vector3d &point, unsigned int count) const;

  private:
    struct Tree;
    std::shared_ptr<const Tree> tree;
  };
} // namespace pentaflow::inline body
