#include "wall_motion.h"

#include <algorithm>

namespace pentaflow::inline solver
{
  Point
  normal_velocity(const CellView &cell, const Point &normal)
  {
    const double area  = spatial_norm(normal);
    const double speed = area > 0 ? -normal[time_axis] / area : 0;

    // A wall at rest has a normal whose time component is mere round-off.
    const auto vertices = std::span(cell.vertices).first(cell.points.size());
    const auto [first, last] = std::ranges::minmax(
      vertices, {}, [](const Point &x) { return x[time_axis]; });
    if (std::abs(speed) * (last[time_axis] - first[time_axis]) *
          cell.size().fineness <
        1e-9)
      return {};
    return {speed * normal[0] / area,
            speed * normal[1] / area,
            speed * normal[2] / area,
            0};
  }

  const Slab::BodyMotion *
  body_of(const Slab &slab, const unsigned int boundary)
  {
    return slab.bodies.empty() || !slab.bodies[boundary] ?
             nullptr :
             &*slab.bodies[boundary];
  }

  bool
  moves_by_shape(const Slab &slab, const unsigned int boundary)
  {
    const Slab::BodyMotion *body = body_of(slab, boundary);
    return slab.unstructured || (body != nullptr && !body->velocity);
  }

  Point
  moving_normal(const Slab        &slab,
                const unsigned int boundary,
                const CellView    &cell,
                const FacetPoint  &at)
  {
    Point normal = at.normal;
    if (const Slab::BodyMotion *body = body_of(slab, boundary);
        body != nullptr && body->is_free)
      normal[time_axis] = -dot(wall_velocity(slab, boundary, cell, at), normal);
    return normal;
  }

  Point
  wall_velocity(const Slab        &slab,
                const unsigned int boundary,
                const CellView    &cell,
                const FacetPoint  &at)
  {
    if (moves_by_shape(slab, boundary))
      return normal_velocity(cell, at.normal);
    if (const Slab::BodyMotion *body = body_of(slab, boundary))
      return body->velocity(cell.position(at));

    Point velocity = {};
    for (std::size_t a = 0; !slab.velocities.empty() && a < cell.points.size();
         ++a)
      add(velocity, at.values[a], slab.velocities[cell.points[a]]);
    return velocity;
  }
} // namespace pentaflow::inline solver
