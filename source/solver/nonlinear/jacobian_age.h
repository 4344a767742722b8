#pragma once

#include <pentaflow/slab/slab.h>
#include <pentaflow/solver/problem.h>

#include <span>
#include <vector>

namespace pentaflow::inline solver
{
  /**
   * Decides whether the last Jacobian still serves, from step to step and from
   * slab to slab. A step with it costs about a third of one with a new one.
   */
  class JacobianAge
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

    /// Hears by what factor a step with an old Jacobian shrank the update.
    void
    judge(double contraction);

  private:
    static constexpr double widest_reach = 0.05;

    /// How far p, T and the Mach number may move, relatively.
    double              reach = widest_reach;
    std::vector<double> assembled_Y;
    double              duration = 0;

    /// Not where walls move: there the exact Jacobian keeps the mass far better
    /// than the tolerance asks.
    bool is_kept = true;

    bool is_valid = false;
  };
} // namespace pentaflow::inline solver
