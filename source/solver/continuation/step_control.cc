#include "step_control.h"

#include <algorithm>
#include <utility>

namespace pentaflow::inline solver
{
  namespace
  {
    /// Of the CFL number. It grows even after a poor step, since only a
    /// rejection shows where its limit is.
    double
    growth_after(const StepSize &size, const double mismatch)
    {
      if (mismatch < 0.1)
        return 10;
      if (mismatch < 0.25 && size.change < 0.2 && size.relative < 0.5)
        return 4;
      return mismatch < 0.5 ? 2 : 1.5;
    }
  } // namespace

  StepControl::StepControl(const bool may_smear)
    : can_smear(may_smear)
  {
  }

  bool
  StepControl::accepts(const Trial &trial) const
  {
    return trial.size && trial.mismatch < worst_mismatch &&
           !(wants_smearing() && !has_softened && trial.is_violent);
  }

  void
  StepControl::retreat(const Trial &trial)
  {
    judge_jacobian(trial);

    // Rejection upon rejection shows a transient that has turned turbulent.
    if (can_smear &&
        ((wants_smearing() && trial.is_violent) || ++rejections >= 4))
      {
        can_smear = false;
        strength  = 3;
      }
    // A sharp shock moves by a cell in each step, and a soft one by many.
    else if (wants_smearing() && trial.has_shock &&
             !std::exchange(has_softened, true))
      strength = 0.15;
    else
      number = std::min(number, std::max(1e6, 10 * last_number)) / 5;
  }

  void
  StepControl::advance(const Trial &trial,
                       const bool   seems_converged,
                       const double lasting_cfl)
  {
    judge_jacobian(trial);
    const StepSize &size   = trial.size.value_or(StepSize());
    const double    growth = std::min(growth_after(size, trial.mismatch),
                                   std::max(0.3, 1 / size.change));
    last_number            = number;
    largest_update         = std::max(largest_update, size.relative);
    if (strength > 0)
      {
        // The shock is sharpened as fast as the steps can follow it.
        if (number >= 30 && size.change < 0.5)
          strength = strength < 0.02 ?
                       0 :
                       strength * std::clamp(2 * size.change, 0.3, 0.7);
        number = std::clamp(growth * number, lowest_cfl, 1e3);
      }
    else if (growth < 1 || number < lasting_cfl)
      {
        const bool is_near =
          seems_converged || (size.relative < 0.03 && number > 1e4);
        number = std::clamp(
          is_near ? HUGE_VAL : growth * number, lowest_cfl, 3 * lasting_cfl);
      }
  }

  void
  StepControl::judge_jacobian(const Trial &trial)
  {
    if (!trial.size || trial.size->change >= 0.3 || trial.size->relative >= 0.3)
      return;

    // A long step misses by its nonlinearity too.
    const bool is_short =
      trial.size->relative < 0.1 && trial.size->change < 0.05;
    if (trial.mismatch > (is_short ? 0.5 : 3))
      ask_for_exact_jacobian();
  }

  void
  StepControl::ask_for_exact_jacobian()
  {
    is_exact = is_exact || is_smooth_sailing();
  }

  double
  StepControl::boldness() const
  {
    return number / (1 + 100 * strength);
  }
} // namespace pentaflow::inline solver
