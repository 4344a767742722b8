#pragma once

namespace pentaflow
{
  /// The bytes that this machine, its control group and `ulimit` allow.
  double
  memory_at_hand();

  /**
   * Refuses a mesh of @p n_cells simplices that cannot fit, if this machine has
   * to hold the given @p share of them.
   */
  void
  require_room_for(double n_cells, double share = 1);
} // namespace pentaflow
