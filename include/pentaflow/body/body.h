#pragma once

#include <pentaflow/base/parameters.h>
#include <pentaflow/body/motion.h>
#include <pentaflow/body/surface.h>
#include <pentaflow/geometry/coordinates.h>

#include <memory>
#include <string>
#include <vector>

namespace pentaflow::inline body
{
  /// A solid that displaces the gas. It has either a surface or a shape.
  struct Body
  {
    /// Negative inside. The point is in the body's own coordinates.
    double
    level(const Point &point) const
    {
      return surface ? surface->signed_distance(point) : shape(point);
    }

    /// Whether the level is not positive there. For a surface that is far
    /// quicker.
    bool
    covers(const Point &point) const
    {
      return (surface ? surface->signed_distance(point, 0) : shape(point)) <= 0;
    }

    bool
    deforms() const
    {
      return shape.depends_on_time();
    }

    std::string                    name;
    Field                          shape;
    std::shared_ptr<const Surface> surface;
    Motion                         motion;

    /// Where no gas touches it. If not given, that is the pressure at the rim.
    std::optional<Field> hidden_pressure = {};

    /// At its stops and contacts. Of two bodies, the lesser counts.
    double restitution          = 0;
    double friction_coefficient = 0;
  };

  /// The section `Bodies`, sorted by name. Reads and checks the surface files.
  std::vector<Body>
  read_bodies(const Section &root,
              unsigned int   dimension,
              Coordinates    coordinates = Coordinates::plane);

  /// Declares one example, for the parameter reference.
  void
  describe_bodies(const Section &root);
} // namespace pentaflow::inline body
