#include "gap_walls.h"

#include <pentaflow/geometry/bounds.h>
#include <pentaflow/geometry/vectors.h>

namespace pentaflow::inline solver
{
  GapWall::GapWall(const Slab &slab, const unsigned int boundary)
    : dimension(slab.dimension)
    , body(slab.bodies[boundary].value_or(Slab::BodyMotion()).solid)
    , of_body(boundary)
  {
  }

  GapWall::GapWall(const Slab &slab, std::vector<const WallFacet *> of_mesh)
    : dimension(slab.dimension)
    , facets(std::move(of_mesh))
  {
    for (const WallFacet *const facet : facets)
      boxes.push_back(bounds_of(std::span(facet->corners).first(dimension)));
  }

  Foot
  GapWall::foot(const Point &point, const double size) const
  {
    if (body == nullptr)
      return foot_on_facets(point);

    if (const double time = point[time_axis];
        !placed || (placed->first != time && body->motion.depends_on_time()))
      placed.emplace(time, body->motion.at(time));
    return foot_on_level(
      [this](const Point &x) { return body->level(placed->second.to_body(x)); },
      point,
      dimension,
      size);
  }

  Foot
  GapWall::foot_on_facets(const Point &point) const
  {
    const Point place = {{point[0], point[1], point[2], 0}};

    // Of the facets that meet at the foot, the squarest one tells the side.
    Foot       best   = {point, HUGE_VAL, {}};
    double     height = 0;
    const auto visit  = [&](const std::size_t f) {
      const WallFacet &facet = *facets[f];
      const double     slack = 1e-9 * best.distance;
      double           apart = 0;
      for (unsigned int i = 0; i < 3; ++i)
        {
          const double beyond = std::max(std::max(boxes[f].lower[i] - place[i],
                                                  place[i] - boxes[f].upper[i]),
                                         0.0);
          apart += beyond * beyond;
        }
      // A foot within a facet is as good as any that is no nearer.
      if (apart >
          std::pow(best.distance + (std::abs(height) < best.distance - slack ?
                                       slack :
                                       -slack),
                   2))
        return;
      const auto [weights, distance] =
        closest_point(facet.corners, dimension, place);
      const double above = dot(facet.normal, from_to(facet.corners[0], place));
      if (std::isinf(best.distance) || distance < best.distance - slack ||
          (distance <= best.distance + slack &&
           std::abs(above) > std::abs(height)))
        {
          best    = {combine(weights, facet.corners), distance, facet.normal};
          height  = above;
          nearest = f;
        }
    };
    visit(nearest);
    for (std::size_t f = 0; f < facets.size(); ++f)
      visit(f);

    best.place[time_axis] = point[time_axis];

    // Past the rim of these facets there may be gas behind them.
    if (const double least = 1e-9 * facets[nearest]->reach;
        height < -std::max(least, 0.99 * best.distance))
      best.distance = -best.distance;
    else if (best.distance > least)
      best.normal = direction_of(from_to(best.place, point));
    return best;
  }
} // namespace pentaflow::inline solver
