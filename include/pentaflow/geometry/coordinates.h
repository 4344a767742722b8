#pragma once

#include <pentaflow/base/small_matrix.h>

namespace pentaflow::inline geometry
{
  /**
   * The factor that the coordinates put on a volume or an area at a @p place,
   * whose first entries are x, y and z. Every integral over the gas or its
   * boundary asks for it here. Plane coordinates have none.
   */
  template <std::size_t n, typename Number>
  PENTAFLOW_INLINE constexpr double
  coordinate_weight(const Vector<n, Number> & /*place*/)
  {
    return 1;
  }
} // namespace pentaflow::inline geometry
