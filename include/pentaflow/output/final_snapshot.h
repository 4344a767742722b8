#pragma once

#include <pentaflow/output/final_state.h>
#include <pentaflow/space/field_cache.h>

namespace pentaflow::inline output
{
  /// What the gas does to a boundary.
  struct FinalBoundary
  {
    std::string name;
    Flow        flow;

    /// They are needed on the root alone.
    std::vector<SurfaceRow> rows;
  };

  /// That on the top of the last slab.
  std::unique_ptr<FinalState>
  make_final_state(Snapshot                    snapshot,
                   const Gas                  &gas,
                   std::vector<FinalBoundary>  boundaries,
                   std::shared_ptr<FieldCache> cache);
} // namespace pentaflow::inline output
