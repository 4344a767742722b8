#pragma once

#include <pentaflow/solver/march.h>

#include <cstdint>
#include <map>
#include <string>

namespace pentaflow
{
  /// A case class's own results, by name.
  using Figures = std::map<std::string, double>;

  /// What `summary.json` holds.
  struct Summary
  {
    /// Empty if the run was completed.
    std::string error;

    unsigned int dimension = 0;
    std::string  method;
    int          ranks = 1;

    /// Those solved, and the time that they reach.
    unsigned long slabs = 0;
    double        time  = 0;

    /// Of the largest slab.
    std::uint64_t cells    = 0;
    std::uint64_t unknowns = 0;

    /// Seconds are those of the slowest rank.
    Effort effort;
    double total_seconds  = 0;
    double output_seconds = 0;

    /// Summed over the ranks.
    double peak_memory_mb = 0;

    Figures figures;
  };

  std::string
  to_json(const Summary &summary);
} // namespace pentaflow
