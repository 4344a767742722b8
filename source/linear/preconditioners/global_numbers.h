#pragma once

#include <pentaflow/base/node_layout.h>

#include <cstdint>
#include <vector>

namespace pentaflow::inline linear
{
  /// Numbers the owned nodes consecutively, rank after rank. Collective.
  std::vector<std::uint64_t>
  global_numbers(const NodeLayout &nodes);
} // namespace pentaflow::inline linear
