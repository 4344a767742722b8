#include <cmath>

#include "motion_laws.h"

namespace pentaflow::inline body
{
  namespace
  {
    /// A field does not say which coordinates it uses, so it is tried out.
    void
    require_time_alone(const Parameter &parameter, const Field &field)
    {
      constexpr double time = 0.618;
      if (!field.is_constant() &&
          (!field.depends_on_time() ||
           std::abs(field({{0, 0, 0, time}}) - field({{1.1, 2.3, 4.7, time}})) >
             0))
        parameter.refuse("A body is rigid, so this may depend on t alone. To "
                         "deform a body, let its Shape depend on t.");
    }

    /// Written as a vector of formulas of t, or as a point.
    VectorField
    read_vector(const Parameter &parameter, const unsigned int dimension)
    {
      if (!parameter.given())
        return {{Field(0.), Field(0.), Field(0.)}};
      if (dimension > 1 && parameter.text().find(';') == std::string::npos)
        {
          const Point point = parameter.point(dimension);
          return {{Field(point[0]), Field(point[1]), Field(point[2])}};
        }

      VectorField vector = parameter.vector_field(dimension);
      for (const Field &component : vector)
        require_time_alone(parameter, component);
      return vector;
    }

    /// By formulas of the time.
    Motion
    read_given_motion(const Section &section, const unsigned int dimension)
    {
      const auto translation = section.declare(
        "Translation",
        "",
        Pattern::vector_field,
        "A vector of formulas of t. The body turns first, and then moves.");
      const auto angle =
        section.declare("Rotation angle",
                        "0",
                        Pattern::field,
                        "A formula of t, in radians, by the right-hand rule.");
      const auto center =
        section.declare("Rotation center",
                        "",
                        Pattern::vector_field,
                        "A point; without it, the origin. It moves with the "
                        "body, and torque is about it.");
      const auto axis = section.declare("Rotation axis",
                                        "0, 0, 1",
                                        Pattern::vector_field,
                                        "A direction, of any length.");

      Motion motion;
      if (translation.given())
        motion.translation = translation.vector_field(dimension);
      for (const Field &component : motion.translation)
        require_time_alone(translation, component);

      motion.angle = angle.field();
      require_time_alone(angle, motion.angle);
      if (dimension == 1 && !motion.angle.is_zero())
        angle.refuse("Nothing can turn in one dimension. Remove it.");

      motion.center = read_vector(center, dimension);
      motion.axis   = read_vector(axis, 3);
      const bool is_tilted =
        !motion.axis[0].is_zero() || !motion.axis[1].is_zero();
      if (!is_tilted && motion.axis[2].is_zero())
        axis.refuse("Give a direction that is not zero.");
      if (is_tilted && dimension < 3)
        axis.refuse("Below three dimensions the axis is z. Remove it.");
      return motion;
    }

    const RegisterMotionLaw given_motion_registration("given",
                                                      read_given_motion);
  } // namespace
} // namespace pentaflow::inline body
