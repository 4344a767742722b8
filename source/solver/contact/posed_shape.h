#pragma once

#include <pentaflow/body/body.h>
#include <pentaflow/geometry/vectors.h>

namespace pentaflow::inline solver
{
  /// A body's true shape where it is at one time. Its level need not be a
  /// distance, so each question comes with the length at which it is asked.
  struct PosedShape
  {
    /// The level about a point.
    struct Relief
    {
      /// The larger of its slopes on any side, about.
      double
      steepness() const
      {
        return length_of(slope) + kink;
      }

      double    level;
      Vector<3> slope = {};

      /// Half the jump of the slope, as at an edge of the body.
      double kink = 0;
    };

    /// A formula that is not finite means that the body is not there.
    double
    level(Point point) const;

    /// By central differences over a @p step.
    Relief
    relief(const Point &point, double step) const;

    /// Along a @p direction, from a point whose level is @p known.
    double
    slope(const Point     &point,
          double           known,
          const Vector<3> &direction,
          double           step) const
    {
      return (level(shifted(point, step, direction)) - known) / step;
    }

    /// 1 if a ball is surely outside the body, -1 if surely inside, and else 0.
    int
    side_of(const Point &center, double radius) const;

    /// How far the body goes on from a @p point along a @p direction. It is
    /// infinite beyond a thousand times the @p size.
    double
    depth(const Point &point, const Vector<3> &direction, double size) const;

    /// That which is given to the part of it at a @p point. See
    /// Motion::velocity() for the @p time_step.
    Vector<3>
    given_velocity(Point point, double time_step, double size) const;

    const Body  *body;
    unsigned int dimension;
    Coordinates  coordinates;
    double       time;
    Generalized  place;
    Placement    placement = body->motion.at(time, place);
  };

  inline Vector<3>
  unit_vector(const unsigned int axis)
  {
    Vector<3> unit = {};
    unit[axis]     = 1;
    return unit;
  }

  inline Vector<3>
  scaled(const double factor, const Vector<3> &vector)
  {
    return {factor * vector[0], factor * vector[1], factor * vector[2]};
  }

  /// The part of a @p vector at right angles to a @p unit one.
  inline Vector<3>
  part_across(Vector<3> vector, const Vector<3> &unit)
  {
    add(vector, -dot(vector, unit), unit);
    return vector;
  }

  /// Of unit length, at right angles to a @p normal and to each other. Those
  /// for which the @p dimension has no room are zero.
  std::array<Vector<3>, 2>
  tangents_of(const Vector<3> &normal, unsigned int dimension);

  /// Evenly spread in the plane of a @p normal: none in 1D, two in 2D, and @p
  /// count in 3D.
  std::vector<Vector<3>>
  directions_across(const Vector<3> &normal,
                    unsigned int     dimension,
                    unsigned int     count);
} // namespace pentaflow::inline solver
