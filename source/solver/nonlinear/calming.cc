#include "calming.h"

#include <algorithm>

namespace pentaflow::inline solver
{
  namespace
  {
    /// Of a step, relative to the pressure, the speed of sound and the
    /// temperature.
    constexpr double violent = 1, calm = 0.3;

    constexpr double weakest = 0.01, factor = 4;

    /// After these, trouble is more likely to be local.
    constexpr unsigned int early_steps = 5;
  } // namespace

  Calming::Calming(NewtonStep &stepper)
    : newton(stepper)
    , is_allowed(!newton.equations.slab->bodies.empty())
    , smearing(newton.equations.problem,
               *newton.equations.slab,
               newton.equations.jacobian.sparsity)
  {
  }

  void
  Calming::prepare(SlabEquations::Request       &request,
                   const std::span<const double> Y,
                   const FlowScales             &scales)
  {
    if (!is_allowed)
      return;
    previous.assign(Y.begin(), Y.end());
    request.smearing = strength > 0 ? &smearing : nullptr;
    request.smearing_speed =
      strength * (scales.largest_speed + scales.sound_speed);
  }

  void
  Calming::guard_new_gaps()
  {
    const Slab       &slab = *newton.equations.slab;
    std::vector<bool> is_old(slab.points.size()), is_in_gap(slab.nodes->size());
    for (const Index point : slab.bottom)
      is_old[point] = true;
    for (Index c = 0; c < slab.n_cells(); ++c)
      if (slab.parent_of_cell[c] != no_index &&
          std::ranges::none_of(
            slab.cell(c), [&](const Index point) { return is_old[point]; }))
        for (const Index point : slab.cell(c))
          is_in_gap[slab.node_of_point[point]] = true;

    // Twice makes it as strong as the diffusion everywhere.
    for (Index node = 0; node < is_in_gap.size(); ++node)
      for (unsigned int times = 0; is_in_gap[node] && times < 2; ++times)
        newton.equations.guard.suspect(node, false);
  }

  bool
  Calming::strengthen()
  {
    if (!is_allowed || strength == 1)
      return false;
    strength = strength == 0 && newton.outcome.steps < early_steps ?
                 1 :
                 std::min(1.0, factor * std::max(strength, weakest));
    return true;
  }

  bool
  Calming::lets_pass(const StepSize &step, const std::span<double> Y)
  {
    if (step.noise > violent && strengthen())
      {
        std::ranges::copy(previous, Y.begin());
        if (newton.outcome.steps >= early_steps)
          newton.suspect_worst(Y, true);
        else
          guard_new_gaps();
      }
    else if (strength == 0)
      {
        ++n_passed;
        return true;
      }
    else if (step.noise < calm)
      {
        strength /= step.noise < calm / factor ? factor * factor : factor;
        if (strength < weakest)
          strength = 0;
      }
    newton.alert_guard();
    n_passed = 0;
    return false;
  }
} // namespace pentaflow::inline solver
