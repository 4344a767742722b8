#pragma once

#include <pentaflow/base/point.h>
#include <pentaflow/base/small_matrix.h>

#include <span>

namespace pentaflow::inline mesh
{
  /// An edge of a surface, bent as the normals at its ends suggest.
  struct Arc
  {
    /// Of the parabola that meets both normals. An edge with a flat end, or
    /// with ends that turn different ways, stays straight.
    Arc(const std::array<Index, 2> &vertices,
        const Vector<3>            &chord,
        const Vector<3>            &first_normal,
        const Vector<3>            &second_normal);

    std::array<Index, 2> ends;

    /// How far its middle lies off the chord.
    Vector<3> bulge = {};

    /// The way in which the surface turns from its first end to its second, and
    /// its length that way. On a cylinder that is round the axis.
    Vector<3> heading = {};
    double    width   = 0;
  };

  /// Straightens the @p arcs that are no part of a row of them which shows a
  /// curve, by the rule that Curves has in the plane.
  void
  straighten_lone_arcs(std::span<Arc> arcs, std::size_t n_vertices);
} // namespace pentaflow::inline mesh
