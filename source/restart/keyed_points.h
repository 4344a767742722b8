#pragma once

#include <pentaflow/physics/padded.h>
#include <pentaflow/slab/slice.h>

namespace pentaflow::inline restart
{
  /// A point of a state, with its values in the first entries.
  struct KeyedPoint
  {
    NodeKey      key;
    Point        point;
    PaddedVector values;
  };

  /// Collective. On the root: each point once, sorted by key.
  std::vector<KeyedPoint>
  gather_points(const Snapshot &state, const Communicator &communicator);
} // namespace pentaflow::inline restart
