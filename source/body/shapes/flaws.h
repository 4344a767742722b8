#pragma once

#include "triangles.h"

namespace pentaflow::inline body
{
  /// Those of one kind in a surface.
  struct Flaws
  {
    /// The place of the largest is kept.
    void
    add(const Vector3d &where, const double size = 1)
    {
      if (count++ == 0 || size > largest)
        {
          largest = size;
          place   = where;
        }
      total += size;
    }

    std::size_t count = 0;
    double      total = 0, largest = 0;
    Vector3d    place = Vector3d::Zero();
  };

  inline std::string
  to_text(const Vector3d &point)
  {
    return to_string({{point[0], point[1], point[2], 0}}, 3);
  }
} // namespace pentaflow::inline body
