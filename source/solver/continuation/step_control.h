#pragma once

#include "solver/nonlinear/newton_step.h"

namespace pentaflow::inline solver
{
  /// Chooses the CFL number of each step of a continuation, and the strength of
  /// its homotopy, which is a Smearing.
  class StepControl
  {
  public:
    /// What came of a step's line search.
    struct Trial
    {
      /// Of the whole update. Empty if its linear system could not be solved.
      std::optional<StepSize> size;

      /// The part of it that was taken; 0 if none serves.
      double length = 0;

      /// The residual that this left in the step's own implicit equation,
      /// relative to that before it.
      double mismatch = 0;
    };

    explicit StepControl(bool may_smear);

    /// After each step. See PseudoTime for the @p lasting_cfl.
    void
    advance(const Trial &trial, bool seems_converged, double lasting_cfl);

    double
    cfl() const
    {
      return number;
    }

    /// The speed of the Smearing, in a flow with these @p scales.
    double
    smearing_speed(const FlowScales &scales) const;

    /// Whether the steps resemble Newton's, and are solved as accurately.
    bool
    has_faded() const;

    /// Whether no shorter step is worth a try.
    bool
    is_exhausted() const;

    /// A number that grows as the steps get bolder.
    double
    boldness() const;

  private:
    double number;
    double strength = 0;
    bool   can_smear;
  };
} // namespace pentaflow::inline solver
