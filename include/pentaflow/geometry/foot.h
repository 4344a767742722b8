#pragma once

#include <pentaflow/base/point.h>
#include <pentaflow/base/small_matrix.h>

#include <functional>

namespace pentaflow::inline geometry
{
  /// Two walls make a gap if they meet at less than 47 degrees, and a corner at
  /// more than 57.
  inline constexpr double gap_cosine = 0.68, corner_cosine = 0.55;

  /// The place on a solid's surface that is nearest to some point.
  struct Foot
  {
    Point place;

    /// Negative if the point is in the solid.
    double distance;

    /// The direction in which that distance grows.
    Vector<3> normal;
  };

  /**
   * On the surface where a @p level is zero, by Newton's method. The level need
   * not be a distance. The @p size is that of the features which matter. Where
   * the level leads to no surface, the distance is infinite.
   */
  Foot
  foot_on_level(const std::function<double(const Point &)> &level,
                const Point                                &point,
                unsigned int                                dimension,
                double                                      size);
} // namespace pentaflow::inline geometry
