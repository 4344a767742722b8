#pragma once

#include <pentaflow/slab/slab.h>
#include <pentaflow/solver/problem.h>

#include <span>
#include <vector>

#include "tuning.h"

namespace pentaflow::inline solver
{
  /**
   * Decides whether the last Jacobian still serves, from step to step and from
   * slab to slab. A step with it costs about a third of one with a new one.
   */
  class JacobianLag
  {
  public:
    /// Collective. A Jacobian outlasts its slab only if the next has the same
    /// shape.
    void
    begin(const Slab &slab);

    void
    assembled_at(std::span<const double> Y);

    void
    discard();

    /// Collective. Whether @p Y is near enough to where the Jacobian was
    /// assembled.
    bool
    serves_at(const Problem          &problem,
              const Slab             &slab,
              std::span<const double> Y) const;

    /// Whether the next one is to be exact. A slab's first ones are not, which
    /// is cheaper, and moves a shock better.
    bool
    wants_exact() const
    {
      return is_exact;
    }

    /// Hears by what factor a step shrank the update, and whether its Jacobian
    /// @p was_new.
    void
    judge(double contraction, bool was_new);

  private:
    /// How far p, T and the Mach number may move, relatively.
    double              reach = tuning::widest_reach;
    std::vector<double> assembled_Y;
    double              duration = 0;

    /// Not where walls move: there the exact Jacobian keeps the mass far better
    /// than the tolerance asks.
    bool is_kept = true;

    bool is_valid = false;
    bool is_exact = false;
  };
} // namespace pentaflow::inline solver
