#pragma once

#include "solver/nonlinear/newton_step.h"

namespace pentaflow::inline solver
{
  /// Chooses the CFL number of each step in pseudo-time, and the strength of
  /// the homotopy.
  class CflControl
  {
  public:
    /// A slab in time has inertia of its own. So it starts without pseudo-time,
    /// ends so, and needs no homotopy.
    CflControl(bool is_steady, bool has_near_guess);

    /// After each step. See PseudoTime for the @p lasting_cfl.
    void
    advance(const Trial &trial, bool seems_converged, double lasting_cfl);

    /// Infinite without pseudo-time.
    double
    cfl() const
    {
      return number;
    }

    /// Of EdgeDiffusion::add_artificial_viscosity(), in a flow with these @p
    /// scales.
    double
    viscosity_speed(const FlowScales &scales) const;

    /// Whether the steps resemble Newton's, and are solved as accurately.
    bool
    has_faded() const;

    /// Whether no shorter step is worth a try.
    bool
    is_exhausted() const;

    /// A number that grows as the steps get bolder.
    double
    effective_cfl() const;

  private:
    bool needs_inertia;

    /// It may start below this CFL number, and only once.
    double homotopy_limit;

    double number;
    double strength = 0;

    /// It falls with each rejected step of a steady run, and in a slab with
    /// each that had no pseudo-time.
    double growth_limit;
  };
} // namespace pentaflow::inline solver
