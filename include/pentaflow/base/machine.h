#pragma once

#include <pentaflow/base/communicator.h>

namespace pentaflow::inline base
{
  /// Collective. The part of all ranks that share this machine's memory.
  double
  share_of_machine(const Communicator &communicator);
} // namespace pentaflow::inline base
