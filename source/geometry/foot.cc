#include <pentaflow/geometry/foot.h>
#include <pentaflow/geometry/points.h>
#include <pentaflow/geometry/vectors.h>

namespace pentaflow::inline geometry
{
  Foot
  foot_on_level(const std::function<double(const Point &)> &level,
                const Point                                &point,
                const unsigned int                          dimension,
                const double                                size)
  {
    // At an acute edge they go to and fro between its faces.
    constexpr unsigned int most_steps = 60;
    const double           step = 1e-6 * size, resolution = 1e-10 * size;

    double       value = level(point);
    const double side  = value < 0 ? -1 : 1;
    Foot         foot  = {point, 0, {}};
    for (unsigned int n = 1; n <= most_steps; ++n)
      {
        Vector<3> slope = {};
        for (unsigned int i = 0; i < dimension; ++i)
          {
            Point beside = foot.place;
            beside[i] += step;
            slope[i] = (level(beside) - value) / step;
          }
        const double steepness = length_of(slope);
        if (!(steepness > 0 && std::isfinite(steepness)))
          break;

        foot.normal   = direction_of(slope);
        foot.place    = shifted(foot.place, -value / steepness, foot.normal);
        foot.distance = side * spatial_distance(point, foot.place);
        value         = level(foot.place);
        if (std::abs(value) / steepness <
            1e-5 * std::abs(foot.distance) + resolution)
          {
            // Several steps have led to an edge, which has no normal.
            if (n > 1 && foot.distance > step)
              foot.normal = direction_of(from_to(foot.place, point));
            return foot;
          }
      }
    return {point, side * HUGE_VAL, {}};
  }
} // namespace pentaflow::inline geometry
