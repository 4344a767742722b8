#pragma once

#include "solver/nonlinear/newton_step.h"

inline double
X(const char *name, double value)
{
  const char *s = getenv(name);
  return s ? atof(s) : value;
}

namespace pentaflow::inline solver
{
  /// Chooses the CFL number of each step of a continuation, and the strength of
  /// its Smearing.
  class StepControl
  {
  public:
    /// What came of a step's line search.
    struct Trial
    {
      /// Empty if its linear system could not be solved.
      std::optional<StepSize> size;

      /// The part of the update that was taken; 0 if none serves.
      double length = 0;

      /// The residual that it left in its own implicit equation, relative to
      /// that before it.
      double mismatch = 0;
    };

    explicit StepControl(bool may_smear);

    /// See PseudoTime for the @p lasting_cfl.
    void
    advance(const Trial &trial, bool seems_converged, double lasting_cfl);

    double
    cfl() const
    {
      return number;
    }

    double
    smearing() const
    {
      return strength;
    }

    /// Whether the steps resemble Newton's, and are solved as accurately.
    bool
    has_faded() const
    {
      return number >= 1e5;
    }

    /// Whether no shorter step is worth a try.
    bool
    is_exhausted() const
    {
      return number < lowest_cfl;
    }

    /// A number that grows as the steps get bolder.
    double
    boldness() const;

  private:
    static constexpr double lowest_cfl = 1e-3;

    double number   = 3;
    double strength = 0;
    bool   can_smear;
  };
} // namespace pentaflow::inline solver
