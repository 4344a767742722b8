#pragma once

#include "level_sets.h"

namespace pentaflow::inline slab
{
  /// A face of the mesh's boundary through which a body reaches out of the
  /// mesh. A body that merely overlaps its seat does not.
  struct Protrusion
  {
    /// Whether a pressure here would push a body that has this @p velocity at
    /// the `center`. If so, the size of the power for a unit of it; else zero.
    double
    push(const Point &velocity) const;

    unsigned int body;

    /// A solid node of the uncut slab on it.
    Index node;

    Point center;

    /// As long as the face is large.
    Point normal;

    /// Else the face is on a wall.
    bool is_opening;
  };

  /// Those of this rank, at the bottom of the slab. @p is_wall says of each
  /// boundary whether it holds the gas.
  std::vector<Protrusion>
  find_protrusions(const LevelSets &levels, const std::vector<bool> &is_wall);
} // namespace pentaflow::inline slab
