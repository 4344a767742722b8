#include "step_control.h"

#include <algorithm>

// These numbers were chosen together, on the generated flows of
// validate_sweep.py and on the public meshes of SU2 and NASA.

namespace pentaflow::inline solver
{
  namespace
  {
    constexpr double first_cfl = 3, lowest_cfl = 1e-3;

    /// From the first, a small update shows that Newton's own steps will serve.
    /// From the second on, steps are like those, and beyond the third they
    /// hardly differ from each other.
    constexpr double long_cfl = 1e4, faded_cfl = 1e5, longest_cfl = 1e6;
    constexpr double small_update = 0.03;

    /// The homotopy starts after a step that changes p or T by this much, or of
    /// which no part serves. Most slow flows never need it. Nor does a guess
    /// whose updates are below the second number, which it would only carry
    /// away.
    constexpr double violent_change = 0.2, far_update = 0.3;
    constexpr double first_strength = 3, least_strength = 0.02;
    /// Its speed is the flow's, and this share of that of sound.
    constexpr double share_of_sound = 0.1;

    /// It fades by this factor after each whole step that is long and calm
    /// enough. Until it is gone, the CFL number is bounded.
    constexpr double fading = 0.6, fading_cfl = 30, calm_change = 0.5;
    constexpr double smeared_cfl = 1e3;

    /// Of the CFL number. It grows after any whole step, since only a shortened
    /// one shows where its limit is.
    double
    growth_after(const StepControl::Trial &trial)
    {
      constexpr double linear_mismatch = 0.05, good_mismatch = 0.2;
      if (trial.length < 1)
        return trial.length > 0 ? 0.7 : 0.1;
      if (trial.mismatch < linear_mismatch)
        return 10;
      return trial.mismatch < good_mismatch ? 4 : 2;
    }
  } // namespace

  StepControl::StepControl(const bool may_smear)
    : number(first_cfl)
    , can_smear(may_smear)
  {
  }

  void
  StepControl::advance(const Trial &trial,
                       const bool   seems_converged,
                       const double lasting_cfl)
  {
    const StepSize size   = trial.size.value_or(StepSize());
    const double   growth = growth_after(trial);
    if (can_smear && (trial.length == 0 || (size.change > violent_change &&
                                            size.relative > far_update)))
      {
        can_smear = false;
        strength  = first_strength;
        number    = std::min(number, first_cfl);
      }
    else if (trial.length < 1)
      number = growth * std::min(number, longest_cfl);
    else if (strength > 0)
      {
        if (number >= fading_cfl && size.change < calm_change)
          strength = fading * strength < least_strength ? 0 : fading * strength;
        number = std::min(growth * number, smeared_cfl);
      }
    else
      {
        const bool is_near = seems_converged || (size.relative < small_update &&
                                                 number > long_cfl);
        number =
          std::min(is_near ? HUGE_VAL : growth * number, 3 * lasting_cfl);
      }
  }

  double
  StepControl::smearing_speed(const FlowScales &scales) const
  {
    return strength *
           (scales.largest_speed + share_of_sound * scales.sound_speed);
  }

  bool
  StepControl::has_faded() const
  {
    return number >= faded_cfl;
  }

  bool
  StepControl::is_exhausted() const
  {
    return number < lowest_cfl;
  }

  double
  StepControl::boldness() const
  {
    return number / (1 + 100 * strength);
  }
} // namespace pentaflow::inline solver
