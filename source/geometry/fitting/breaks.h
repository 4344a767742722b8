#pragma once

#include <optional>

#include "field_on_cell.h"

// Most given fields break on planes across an axis, as `x > 0.4` and `t < 2`
// do. A cell that is cut there is integrated exactly, however thin the feature.

namespace pentaflow::inline geometry
{
  /// A place to look, and one just beside it, where a plane must break too.
  struct ProbePoint
  {
    ProbePoint() = default;
    ProbePoint(const FieldOnCell &cell, const FieldOnCell::Site &site);

    Point point  = {};
    Point beside = {};
  };

  /// The times at which a @p field has a kink or a jump, from so many @p
  /// intervals. Without any, those between which it is nearly quadratic.
  std::vector<double>
  breaks_in_time(const Field      &field,
                 const ProbePoint &probe,
                 double            from,
                 double            to,
                 unsigned int      intervals);

  /// Where on an @p axis of space it jumps, within the extent of a @p cell.
  std::vector<double>
  breaks_in_space(const Field       &field,
                  const ProbePoint  &probe,
                  const FieldOnCell &cell,
                  unsigned int       axis);

  /**
   * Bisects for a jump of @p f between 0 and 1, given its @p values at 0, 1/2
   * and 1. One within a @p margin of the ends does not count.
   */
  std::optional<double>
  find_jump(const std::function<double(double)> &f,
            Vector<3>                            values,
            double                               margin);

  /// The parabola through @p values at 0, 1/2 and 1.
  inline double
  parabola(const Vector<3> &values, const double s)
  {
    return (1 - s) * (1 - 2 * s) * values[0] + 4 * s * (1 - s) * values[1] +
           s * (2 * s - 1) * values[2];
  }
} // namespace pentaflow::inline geometry
