#pragma once

#include <pentaflow/base/small_matrix.h>

#include <functional>

namespace pentaflow::inline solver
{
  /// A function's value and slope at a place. At a place that is not allowed,
  /// the value is infinite, and the slope points away from those that are.
  struct Incline
  {
    double    value;
    Vector<3> slope;
  };

  /**
   * The place within a @p radius of the origin where a @p function of @p n
   * variables is least, to about 1e-8 of that radius. The search ends early if
   * all values exceed a @p ceiling.
   *
   * It is the ellipsoid method, which does not mind the kinks that a body's
   * level has at its edges and corners.
   */
  Vector<3>
  place_of_least(unsigned int                                     n,
                 double                                           radius,
                 double                                           ceiling,
                 const std::function<Incline(const Vector<3> &)> &function);
} // namespace pentaflow::inline solver
