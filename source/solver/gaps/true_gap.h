#pragma once

#include "gap_walls.h"

namespace pentaflow::inline solver
{
  /// The shape of a gap along the way between two places.
  struct GapPassage
  {
    /// The widths at its two ends, and the least.
    Vector<2> ends;
    double    throat;

    /// The mean of the width to the power -3.
    double narrowness;

    /// That of the even gap through which a sliding wall drags as much.
    double couette_width;

    /// For gas that comes from each end: how sharply it turns into the throat
    /// and leaves the walls there, from 0 to 1.
    Vector<2> sharpness;
  };

  /// The gap between the true shapes of two walls, around one cell.
  class TrueGap
  {
  public:
    /// A gap below this part of a cell is shut.
    static constexpr double shut_width = 1e-7;

    /// The distance between the walls by way of a point, which may lie a little
    /// within one of them. It is never below that of a shut gap.
    double
    width(const Point &point) const;

    /// The cosine of the angle between the walls: 1 in a film or a throat, and
    /// 0 in a square corner.
    double
    facing(const Point &point) const;

    /// From one place to another of the same time, which have the widths at the
    /// @p ends. Tells where its @p throat is.
    GapPassage
    passage(const Point &from,
            const Point &to,
            Vector<2>    ends,
            Point       &throat) const;

    std::array<GapWall, 2> walls;

    /// Of the cell.
    double size;
  };
} // namespace pentaflow::inline solver
