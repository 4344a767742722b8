#include "partner.h"

#include <pentaflow/physics/flow_sums.h>

#include "solver/assembly/hidden_loads.h"

namespace pentaflow::inline solver
{
  std::vector<Load>
  loads_of(const SlabEquations          &equations,
           const std::span<const double> Y,
           const std::span<const Flow>   passed)
  {
    // Time is linear in the shape functions, so the nodes' times give the trend
    // exactly.
    const Slab       &slab   = *equations.slab;
    const double      length = slab.end_time - slab.start_time;
    const std::size_t n      = slab.boundary_names.size();
    std::vector<Flow> sums   = hidden_loads(equations, Y);
    for (std::size_t s = 0; s < passed.size(); ++s)
      {
        const BoundaryNodes::Share &share = equations.boundary.shares[s];
        const double                ramp =
          2 * (slab.points[share.point][time_axis] - slab.start_time) / length -
          1;
        add_flow(sums[share.boundary], 1 / length, passed[s]);
        add_flow(sums[n + share.boundary], ramp / length, passed[s]);
      }
    slab.nodes->communicator().sum(as_doubles(sums));

    std::vector<Load> loads(n);
    for (std::size_t b = 0; b < n; ++b)
      loads[b] = {sums[b], sums[n + b]};
    return loads;
  }
} // namespace pentaflow::inline solver
