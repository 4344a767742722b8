#pragma once

#include <pentaflow/base/field.h>

#include <optional>
#include <span>

namespace pentaflow::inline body
{
  /// One number for each coordinate that a body can have: its displacements
  /// along up to three directions, and then its angle.
  using Generalized = std::array<double, 4>;

  inline constexpr unsigned int n_coordinates = 4, angle_coordinate = 3;

  /// How a body moves at one time.
  struct Kinematics
  {
    /// With the time as its last entry.
    Point  displacement     = {};
    Point  velocity         = {};
    double angle            = 0;
    double angular_velocity = 0;
  };

  /// The ways in which the flow may move a body, and what else acts on it.
  struct Freedom
  {
    bool
    is_free(const unsigned int coordinate) const
    {
      return inertia[coordinate] > 0;
    }

    /// The limit on one @p side: -1 or 1. It is infinite if there is none.
    double
    stop(const unsigned int coordinate, const int side) const
    {
      return side < 0 ? lower_stop[coordinate] : upper_stop[coordinate];
    }

    /// The parts of a @p vector along the directions, and then an angle's @p
    /// value.
    Generalized
    resolve(const Point &vector, double value) const;

    /// The vector with these @p parts along the directions.
    Point
    compose(const Generalized &parts) const;

    /// Of unit length and at right angles. Spare ones are zero.
    std::array<Point, 3> directions = {};

    /// The mass or the moment of inertia. Zero where the body is not free.
    Generalized inertia = {};

    Generalized start         = {};
    Generalized initial_speed = {};
    Generalized lower_stop    = {};
    Generalized upper_stop    = {};

    /// The force with which a seal holds it, or opposes its motion.
    Field friction;

    /// The force of springs, dampers and preloads, and their torque.
    std::function<Generalized(const Kinematics &)> applied;
  };

  /**
   * The way of a free body through one slab. Its speed is linear in time. The
   * slab is cut for a body that goes `from` one place `to` another, which
   * agrees with that speed only as far as the coupling has converged.
   */
  struct Trajectory
  {
    /// How far through the slab a @p time lies.
    double
    fraction(double time) const;

    Generalized
    place(double time) const;

    Generalized
    speed(double time) const;

    double start_time = 0;
    double end_time   = 0;

    Generalized from = {};
    Generalized to   = {};

    /// The speed's mean, and by how much it exceeds that at the end.
    Generalized mean_speed = {};
    Generalized speed_rise = {};

    /// The place runs ahead of a straight line by four times this, times f (1 -
    /// f) at the fraction f.
    Generalized bulge = {};
  };
} // namespace pentaflow::inline body
