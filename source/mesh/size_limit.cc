#include <pentaflow/base/error.h>
#include <pentaflow/base/point.h>
#include <pentaflow/mesh/size_limit.h>

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <fstream>

namespace pentaflow::inline mesh
{
  namespace
  {
    namespace fs = std::filesystem;

    /// The least limit of a @p group and of those that hold it.
    double
    least_limit(const fs::path &mount, const fs::path &group, const char *file)
    {
      double bytes = HUGE_VAL;
      for (fs::path level = group.relative_path();; level = level.parent_path())
        {
          if (double limit = 0; std::ifstream(mount / level / file) >> limit)
            bytes = std::min(bytes, limit);
          if (level.empty())
            return bytes;
        }
    }
  } // namespace

  double
  control_group_limit(const fs::path &membership, const fs::path &mount)
  {
    // Version 2 has one group and names no controller; version 1 has one group
    // for each.
    fs::path      unified, of_memory;
    std::ifstream lines(membership);
    for (std::string number, controllers, group;
         std::getline(lines, number, ':') &&
         std::getline(lines, controllers, ':') && std::getline(lines, group);)
      if (controllers.empty())
        unified = group;
      else if (controllers.find("memory") != std::string::npos)
        of_memory = group;
    return std::min(
      least_limit(mount, unified, "memory.max"),
      least_limit(mount / "memory", of_memory, "memory.limit_in_bytes"));
  }

  double
  memory_at_hand()
  {
    double bytes = static_cast<double>(sysconf(_SC_PHYS_PAGES)) *
                   static_cast<double>(sysconf(_SC_PAGESIZE));
    bytes = std::min(
      bytes, control_group_limit("/proc/self/cgroup", "/sys/fs/cgroup"));
    if (rlimit limit = {}; getrlimit(RLIMIT_AS, &limit) == 0)
      bytes = std::min(bytes, static_cast<double>(limit.rlim_cur));
    return bytes;
  }

  void
  require_room_for(const double n_cells, const double share)
  {
    // No run gets by with less, and it covers the peak of the set-up.
    constexpr double bytes_per_cell = 400;
    constexpr double most_cells     = no_index / 8.0;

    const double room =
      std::min(memory_at_hand() / bytes_per_cell, most_cells) / share;
    if (!(n_cells <= room))
      throw input_error("The mesh would have ",
                        n_cells,
                        " cells, but the memory at hand holds at most ",
                        static_cast<std::uint64_t>(room),
                        ". Use a coarser mesh or fewer Refinements.");
  }
} // namespace pentaflow::inline mesh
