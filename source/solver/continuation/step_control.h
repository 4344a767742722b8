#pragma once

#include "solver/nonlinear/newton_step.h"

namespace pentaflow::inline solver
{
  /// Chooses how bold each step of a continuation is: its CFL number, its
  /// Smearing, and how exact its Jacobian has to be.
  class StepControl
  {
  public:
    /// What came of a step.
    struct Trial
    {
      /// Empty if its linear system could not be solved.
      std::optional<StepSize> size;

      /// The residual that it left in its own implicit equation, relative to
      /// that before it.
      double mismatch = 0;

      /// It has met a shock that has far to go.
      bool is_violent = false;

      /// The shock capturing acted in it.
      bool has_shock = false;
    };

    /// From this mismatch on, a step is taken back.
    static constexpr double worst_mismatch = 4;

    explicit StepControl(bool may_smear);

    bool
    accepts(const Trial &trial) const;

    /// After a step that was taken back.
    void
    retreat(const Trial &trial);

    /// After one that was kept. See PseudoTime for the @p lasting_cfl.
    void
    advance(const Trial &trial, bool seems_converged, double lasting_cfl);

    /// To be called when steps near the solution gain little.
    void
    ask_for_exact_jacobian();

    double
    cfl() const
    {
      return number;
    }

    /// Of the largest wave speed.
    double
    smearing() const
    {
      return strength;
    }

    bool
    differentiates_tau() const
    {
      return is_exact && is_smooth_sailing();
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

    bool
    is_smooth_sailing() const
    {
      return strength == 0 && number > 10;
    }

    /// Smearing would carry a guess away that has needed only small updates,
    /// such as the solution on another mesh.
    bool
    wants_smearing() const
    {
      const bool is_near = largest_update > 0 && largest_update < 0.3;
      return can_smear && !is_near;
    }

    /// A short step that misses its equation shows what the Jacobian lacks.
    void
    judge_jacobian(const Trial &trial);

    double       number         = 3;
    double       last_number    = 0;
    double       strength       = 0;
    double       largest_update = 0;
    unsigned int rejections     = 0;
    bool         can_smear;
    bool         has_softened = false;
    bool         is_exact     = false;
  };
} // namespace pentaflow::inline solver
