#include "jacobian_lag.h"

#include <pentaflow/physics/padded.h>

#include <algorithm>

#include "solver/turbulence/model_terms.h"

namespace pentaflow::inline solver
{
  void
  JacobianLag::begin(const Slab &slab)
  {
    const double next = slab.end_time - slab.start_time;
    is_kept           = !slab.nodes->communicator().any(
      !slab.velocities.empty() || (!slab.bodies.empty() && next > 0));
    if (slab.unstructured || !is_kept ||
        std::abs(next - duration) > 1e-6 * next)
      discard();
    duration = next;
    is_exact = slab.cell_type == Slab::Cells::steady;
  }

  void
  JacobianLag::assembled_at(const std::span<const double> Y)
  {
    assembled_Y.assign(Y.begin(), Y.end());
    is_valid = is_kept;
  }

  void
  JacobianLag::discard()
  {
    is_valid = false;
  }

  bool
  JacobianLag::serves_at(const Problem                &problem,
                         const Slab                   &slab,
                         const std::span<const double> Y) const
  {
    if (!is_valid)
      return false;
    bool is_far = false;
    for (Index node = 0; node < slab.nodes->size() && !is_far; ++node)
      {
        const PaddedVector then =
          padded(assembled_Y, node, problem.variables());
        PaddedVector shift = padded(Y, node, problem.variables());
        add(shift, -1.0, then);
        is_far = std::abs(shift[0]) > reach * then[0] ||
                 std::abs(shift[Padded::temperature]) >
                   reach * then[Padded::temperature] ||
                 speed(shift) > reach * sound_speed(problem.gas, then);
      }
    const Variables variables   = problem.variables();
    const auto      model_sizes = model_scales(problem, assembled_Y);
    for (std::size_t s = 0, m = variables.n_of_model(); s < model_sizes.size();
         ++s)
      {
        const std::size_t i =
          s / m * variables.size() + variables.n_of_gas() + s % m;
        is_far =
          is_far || std::abs(Y[i] - assembled_Y[i]) > reach * model_sizes[s];
      }
    return !slab.nodes->communicator().any(is_far);
  }

  void
  JacobianLag::judge(const double contraction, const bool was_new)
  {
    if (contraction <= tuning::slow_contraction)
      reach = std::min(was_new ? reach : tuning::reach_growth * reach,
                       tuning::widest_reach);
    else
      {
        discard();
        // Slow flows with long steps are sensitive to far less than the speed
        // of sound.
        if (was_new)
          is_exact = true;
        else
          reach *= tuning::reach_setback;
      }
  }
} // namespace pentaflow::inline solver
