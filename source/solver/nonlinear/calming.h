#pragma once

#include "newton_step.h"

namespace pentaflow::inline solver
{
  /**
   * Leads Newton's method through a slab in which a body lets a jet loose. Gas
   * at rest has no inertia against a long slab, so the first update is many
   * times the speed of sound. Such a step is taken back, and tried with
   * first-order diffusion everywhere. That fades as the steps shrink, and none
   * is left in the solution.
   */
  class Calming
  {
  public:
    explicit Calming(NewtonStep &stepper);

    /// Before a step from @p Y.
    void
    prepare(SlabEquations::Request &request,
            std::span<const double> Y,
            const FlowScales       &scales);

    /// Collective. After that @p step, which it may take back. Returns whether
    /// it was one of the true equations, and stands.
    bool
    lets_pass(const StepSize &step, std::span<double> Y);

    /// After a violent step, or a system that could not be solved. Returns
    /// whether there was more diffusion to add.
    bool
    strengthen();

    /// Of the steps since the last that did not pass.
    unsigned int n_passed = 0;

  private:
    /// Puts the PositivityGuard on the cut cells that do not touch the bottom,
    /// for this slab.
    void
    guard_new_gaps();


    NewtonStep &newton;
    bool        is_allowed;
    Smearing    smearing;

    /// 1 is about the diffusion of an upwind scheme.
    double              strength = 0;
    std::vector<double> previous;
  };
} // namespace pentaflow::inline solver
