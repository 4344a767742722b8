#pragma once

#include <pentaflow/slab/slab_builder.h>

#include "posed_shape.h"

namespace pentaflow::inline solver
{
  /// Where the surface of a body is, about. A formula does not tell that, so it
  /// is taken from the edges of the mesh that enter the body.
  struct Outline
  {
    /// In the body's own coordinates, with the longest edge of its cell.
    struct Sample
    {
      Point  point;
      double size;
    };

    /// Collective. It does not depend on the partition.
    Outline(const PosedShape &shape, const SlabBuilder &builder);

    /// About a cell apart.
    std::vector<Sample> samples;

    /// The usual size of a cell at them.
    double size = 0;

    /// A ball around them.
    Point  center = {};
    double radius = 0;

    /// The farthest that they are from the center of rotation.
    double lever = 0;
  };
} // namespace pentaflow::inline solver
