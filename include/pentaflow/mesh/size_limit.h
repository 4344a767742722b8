#pragma once

#include <filesystem>

namespace pentaflow::inline mesh
{
  /// The bytes that a process's control groups allow, which may be infinite.
  /// The file @p membership lists them, and their folders lie under @p mount.
  double
  control_group_limit(const std::filesystem::path &membership,
                      const std::filesystem::path &mount);

  /// The bytes that this machine, its control group and `ulimit` allow.
  double
  memory_at_hand();

  /**
   * Refuses a mesh of @p n_cells simplices that cannot fit, if this machine has
   * to hold the given @p share of them.
   */
  void
  require_room_for(double n_cells, double share = 1);
} // namespace pentaflow::inline mesh
