#pragma once

#include <pentaflow/base/field.h>
#include <pentaflow/base/small_matrix.h>

#include <cmath>

namespace pentaflow::inline geometry
{
  inline Vector<3>
  spatial_part(const Point &point)
  {
    return {point[0], point[1], point[2]};
  }

  /// The way through space from @p a to @p b.
  inline Vector<3>
  from_to(const Point &a, const Point &b)
  {
    return {b[0] - a[0], b[1] - a[1], b[2] - a[2]};
  }

  inline Point
  shifted(const Point &point, const double factor, const Vector<3> &way)
  {
    return {{point[0] + factor * way[0],
             point[1] + factor * way[1],
             point[2] + factor * way[2],
             point[time_axis]}};
  }

  inline Vector<3>
  value_at(const VectorField &field, const Point &point)
  {
    return {field[0](point), field[1](point), field[2](point)};
  }

  inline Vector<3>
  cross(const Vector<3> &a, const Vector<3> &b)
  {
    return {a[1] * b[2] - a[2] * b[1],
            a[2] * b[0] - a[0] * b[2],
            a[0] * b[1] - a[1] * b[0]};
  }

  inline double
  length_of(const Vector<3> &vector)
  {
    return std::sqrt(dot(vector, vector));
  }

  /// Zero stays zero.
  inline Vector<3>
  direction_of(const Vector<3> &vector)
  {
    const double length = length_of(vector);
    return length > 0 ? Vector<3>{vector[0] / length,
                                  vector[1] / length,
                                  vector[2] / length} :
                        vector;
  }
} // namespace pentaflow::inline geometry
