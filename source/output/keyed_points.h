#pragma once

#include <pentaflow/slab/slice.h>

#include "sampler.h"

namespace pentaflow
{
  struct KeyedPoint
  {
    NodeKey    key;
    Point      point;
    Primitives values;
  };

  /// Collective. On the root: each point once, sorted by key.
  std::vector<KeyedPoint>
  gather_points(const Snapshot &state, const Communicator &communicator);
} // namespace pentaflow
