#include "round_off.h"

#include <pentaflow/physics/variables.h>

#include <cmath>

namespace pentaflow::inline solver
{
  bool
  is_round_off(SlabEquations                &equations,
               const PseudoTime             &measure,
               const std::span<const double> Y,
               const FlowScales             &scales)
  {
    const SlabEquations::Request request = {
      .with_jacobian = false, .least_speed = equations.least_speed(scales)};
    equations.assemble(Y, request);
    std::vector<double> difference = equations.residual;
    const double        residual   = measure.norm(difference, scales);

    const std::size_t   n = equations.problem.variables().size();
    std::vector<double> perturbed(Y.begin(), Y.end());
    for (std::size_t p = 0; p < Y.size(); p += n)
      perturbed[p] = std::nextafter(Y[p], std::sin(p * p) > 0 ? HUGE_VAL : 0);
    equations.impose(perturbed);
    equations.assemble(perturbed, request);
    for (std::size_t i = 0; i < difference.size(); ++i)
      difference[i] -= equations.residual[i];
    return residual < 3 * measure.norm(difference, scales);
  }
} // namespace pentaflow::inline solver
