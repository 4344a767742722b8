#pragma once

#include "setup.h"

namespace pentaflow
{
  /// Collective. Solves the problem and writes the result folder.
  void
  run(const Setup &setup, const Communicator &communicator);

  /// Collective. Refuses what run() would refuse at its start, describes the
  /// mesh and the memory needed, and writes nothing.
  void
  check(const Setup &setup, const Communicator &communicator);
} // namespace pentaflow
