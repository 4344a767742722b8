#pragma once

#include "walls.h"

namespace pentaflow::inline solver
{
  /// Where an obstacle comes nearest to a body, among the places close by.
  struct Approach
  {
    /// On the obstacle.
    Point point;

    /// Of unit length, towards the body.
    Vector<3> normal;

    /// It is negative if they overlap, and infinite if they cannot touch here:
    /// the obstacle comes nearer close by, or only grazes the body's side.
    double gap = HUGE_VAL;

    /// Of the point, on a face of a wall.
    Barycentric weights = {};
  };

  /// A gap below this part of a cell is shut. The search finds a body's corner
  /// to a tenth of that.
  inline constexpr double shut_gap = 1e-5;

  /// The slope by which a search is tilted, to find the rim of a flat contact.
  inline constexpr double rim_tilt = 0.02;

  /**
   * The approaches of one @p face of the @p walls to a @p shape, as far as
   * their gaps are within a @p margin. The first is always there, and is the
   * deepest. Any others, if they are asked for, lie at the @p rim of a flat
   * contact.
   */
  std::vector<Approach>
  approaches_of(const Walls      &walls,
                Index             face,
                const PosedShape &shape,
                double            margin,
                bool              rim);

  /// The same for an @p obstacle that is a body, about one cell of some @p size
  /// around a @p seed on the shape's surface.
  std::vector<Approach>
  approaches_of(const PosedShape &obstacle,
                const Point      &seed,
                double            size,
                const PosedShape &shape,
                double            margin,
                bool              rim);
} // namespace pentaflow::inline solver
