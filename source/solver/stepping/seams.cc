#include "seams.h"

#include <pentaflow/geometry/points.h>
#include <pentaflow/solver/unknowns.h>

namespace pentaflow::inline solver
{
  void
  join_seams(const Slab &slab, const Variables &variables, Snapshot &state)
  {
    const Slice              &bottom = state.slice;
    const unsigned int        stride = variables.size();
    const std::vector<double> values = unknowns_of(state);

    std::vector<double> counts(slab.nodes->size()),
      means(counts.size() * stride);
    for (std::size_t p = 0; p < bottom.points.size(); ++p)
      {
        const auto [from, to, fraction] = bottom.sources[p];
        const std::size_t node          = fraction == 1 ? to : from;
        const double      share         = 1 / ++counts[node];
        for (unsigned int k = 0; k < stride; ++k)
          means[node * stride + k] =
            between(means[node * stride + k], values[p * stride + k], share);
      }
    slab.nodes->update_ghosts(means, stride);
    set_unknowns(state, variables, bottom.interpolate(means, stride));
  }
} // namespace pentaflow::inline solver
