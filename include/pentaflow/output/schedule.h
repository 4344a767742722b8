#pragma once

#include <pentaflow/mesh/mesh_settings.h>
#include <pentaflow/output/output_settings.h>

#include <vector>

namespace pentaflow::inline output
{
  /// The output times of a run, handed out slab by slab.
  class Schedule
  {
  public:
    static constexpr std::size_t max_times = 100'000;

    /// The output times that one slab holds.
    struct Due
    {
      std::vector<double> inside;
      bool                at_end   = false;
      bool                ends_run = false;
    };

    /// @p levels are those of the planned slabs.
    Schedule(const OutputSettings      &settings,
             const std::vector<double> &levels,
             const Notes               &notes);

    bool
    includes_start() const
    {
      return at_start;
    }

    /// Slabs must come in order.
    Due
    advance(double slab_start, double slab_end);

  private:
    /// After the start, in rising order. The last is the end.
    std::vector<double> times;
    std::size_t         next     = 0;
    bool                at_start = false;
  };
} // namespace pentaflow::inline output
