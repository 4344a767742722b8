#include "sealed_masses.h"

#include <pentaflow/physics/gas_properties.h>

#include <algorithm>

#include "node_volumes.h"

namespace pentaflow::inline solver
{
  void
  balance_sealed_masses(NewtonStep &newton, const std::span<double> Y)
  {
    const Slab    &slab    = *newton.equations.slab;
    const Problem &problem = newton.equations.problem;
    if (problem.scheme.formulation != Formulation::conservative ||
        std::ranges::count(slab.pocket_is_open, false) == 0)
      return;

    const Variables variables = problem.variables();
    const auto      pocket_of = [&](const Index node) {
      const Index pocket = slab.pocket_of_node[node];
      return pocket == no_index || slab.pocket_is_open[pocket] ? no_index :
                                                                      pocket;
    };
    newton.assemble(Y,
                    {.with_jacobian = false,
                     .least_speed   = newton.equations.least_speed({})});

    // Of each pocket: the excess of mass, and the mass that doubling the
    // pressure would add.
    std::vector<double>       sums(2 * slab.pocket_is_open.size());
    const std::vector<double> volumes = node_volumes(slab, slab.top);
    for (Index node = 0; node < volumes.size(); ++node)
      if (const Index pocket = pocket_of(node);
          pocket != no_index && slab.nodes->is_owned(node))
        {
          const std::size_t           first = node * variables.size();
          const GasProperties<double> gas(problem.gas,
                                          Y[first + Variables::pressure],
                                          Y[first + variables.temperature()]);
          sums[2 * pocket] +=
            newton.equations.residual[first + Variables::mass];
          sums[2 * pocket + 1] += volumes[node] * gas.p * gas.drho_dp;
        }
    slab.nodes->communicator().sum(sums);

    for (Index node = 0; node < volumes.size(); ++node)
      if (const Index pocket = pocket_of(node); pocket != no_index)
        Y[node * variables.size() + Variables::pressure] *=
          1 - sums[2 * pocket] / sums[2 * pocket + 1];
  }
} // namespace pentaflow::inline solver
