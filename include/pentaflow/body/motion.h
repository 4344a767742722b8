#pragma once

#include <pentaflow/base/field.h>

namespace pentaflow::inline body
{
  /// Where a rigid body is at one time. Both maps keep a point's time.
  struct Placement
  {
    /// From the coordinates in which the body is described to those of the gas.
    Point
    to_world(const Point &point) const;

    Point
    to_body(const Point &point) const;

    std::array<std::array<double, 3>, 3> rotation = {};
    Point                                center   = {};
    Point                                shift    = {};
  };

  /// A rigid body turns about an axis through a center, and then moves. All
  /// fields depend on time alone.
  struct Motion
  {
    bool
    depends_on_time() const;

    /// Its entries are not finite if a field is not, or if the axis is zero.
    Placement
    at(double time) const;

    /**
     * The velocity of the part of the body that is at @p point, by a one-sided
     * difference of second order over two signed time @p step s. It is exactly
     * zero while the body rests.
     */
    Point
    velocity(const Point &point, double step) const;

    VectorField translation;
    Field       angle;
    VectorField center;
    VectorField axis = {{Field(0.), Field(0.), Field(1.)}};
  };
} // namespace pentaflow::inline body
