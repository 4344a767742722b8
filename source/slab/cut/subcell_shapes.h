#pragma once

#include <pentaflow/geometry/foot.h>

#include "level_sets.h"

namespace pentaflow::inline slab
{
  /**
   * What the true shape of a resting body has around one vertex that would
   * slip between the vertices.
   *
   * A plate that is thinner than the cells takes the vertices nearest to it, so
   * that it blocks. The gas in a gap needs vertices too. So where two bodies
   * are less than a cell apart, the later one gives way. GapTerms find the flow
   * from their true shapes.
   */
  class SubcellShapes
  {
  public:
    SubcellShapes(const LevelSets &level_sets,
                  Index            at_vertex,
                  unsigned int     of_body);

    /// That which the vertex needs in place of its own, if any.
    std::optional<double>
    level() const;

  private:
    /// Whether it is the nearer end of an edge that passes through the body.
    bool
    is_beside_plate() const;

    /// Whether the surface goes on beside a @p face, as that of a speck does
    /// not.
    bool
    is_broad(const Foot &face) const;

    /// How many cells the vertex is within a layer of one cell on an @p other
    /// body, if the body faces that across an open gap. Else minus infinity.
    double
    room_in_gap(unsigned int other) const;

    Point
    place(Index of_vertex) const;

    Foot
    foot(unsigned int on_body, const Point &point) const;

    /// The largest of an edge, along a @p direction.
    double
    extent(const Vector<3> &direction) const;

    const LevelSets &levels;
    Index            vertex;
    unsigned int     body;
    LevelSets::Level own;
  };
} // namespace pentaflow::inline slab
