#pragma once

#include <pentaflow/base/parameters.h>
#include <pentaflow/body/motion.h>
#include <pentaflow/geometry/coordinates.h>

namespace pentaflow::inline body
{
  /// The parameters of a body that the flow moves.
  class FreedomParameters
  {
  public:
    /// Declares them.
    explicit FreedomParameters(const Section &section);

    /// Frees the @p motion, if the body has a mass or an inertia.
    void
    read_into(Motion      &motion,
              unsigned int dimension,
              Coordinates  coordinates) const;

  private:
    void
    read_directions(Freedom     &freedom,
                    unsigned int dimension,
                    Coordinates  coordinates) const;

    void
    read_inertia(Freedom &freedom, unsigned int dimension) const;

    void
    read_start(Freedom      &freedom,
               const Motion &motion,
               unsigned int  dimension) const;

    void
    read_stops(Freedom &freedom) const;

    void
    read_loads(Freedom &freedom, unsigned int dimension) const;

    Parameter mass, directions, inertia, force, torque, velocity,
      angular_velocity, lower_stop, upper_stop, friction;
  };
} // namespace pentaflow::inline body
