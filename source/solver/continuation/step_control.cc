#include "step_control.h"

#include <algorithm>
#include <utility>

namespace pentaflow::inline solver
{
  StepControl::StepControl(const bool may_smear)
    : can_smear(may_smear)
  {
    number = X("XC0", 3);
    if (may_smear && X("XMODE", 0) == 0)
      {
        strength  = 3;
        can_smear = false;
      }
  }

  void
  StepControl::advance(const Trial &trial,
                       const bool   seems_converged,
                       const double lasting_cfl)
  {
    const StepSize size = trial.size.value_or(StepSize());
    if (can_smear && (trial.length < X("XMODE", 0) || size.change > X("XVIOL", 1e9)) && (size.change > X("XMINCH", 0) || !trial.size))
      {
        can_smear = false;
        strength  = 3;
        number    = std::min(number, X("XCS", 1e3));
        return;
      }
    if (trial.length < 1)
      {
        number = std::min(number, X("XCAP", 1e30)) * (trial.length > 0 ? X("XSHORT", 0.7) : 0.1);
        return;
      }

    const double growth = trial.mismatch < X("XM10", 0) ? 10 : trial.mismatch < 0.2 ? 4 : 2;
    if (strength > 0)
      {
        if (number >= 30 && size.change < 0.5)
          strength *= std::clamp(X("XFADE", 1e9) * size.change, X("XFMIN", 0.3), 0.6);
        if (strength < 0.02)
          strength = 0;
        number = std::min(growth * number, X("XCMAX", 1e3));
      }
    else
      {
        const bool is_near =
          seems_converged || (size.relative < 0.03 && number > X("XNEAR", 1e4));
        number = std::min(is_near ? HUGE_VAL : growth * number, 3 * lasting_cfl);
      }
  }

  double
  StepControl::boldness() const
  {
    return number / (1 + 100 * strength);
  }
} // namespace pentaflow::inline solver
