#include <pentaflow/base/error.h>
#include <pentaflow/base/point.h>
#include <pentaflow/mesh/size_limit.h>

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

namespace pentaflow
{
  double
  memory_at_hand()
  {
    double bytes = static_cast<double>(sysconf(_SC_PHYS_PAGES)) *
                   static_cast<double>(sysconf(_SC_PAGESIZE));
    for (const char *file : {"/sys/fs/cgroup/memory.max",
                             "/sys/fs/cgroup/memory/memory.limit_in_bytes"})
      if (double limit = 0; std::ifstream(file) >> limit)
        bytes = std::min(bytes, limit);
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
} // namespace pentaflow
