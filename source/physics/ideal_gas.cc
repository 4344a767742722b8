#include "equations_of_state.h"

namespace pentaflow::inline physics
{
  namespace
  {
    void
    read_ideal_gas(const Section &section, Gas &gas)
    {
      const auto R =
        section.declare("Gas constant",
                        "287",
                        Pattern::positive_real,
                        "The specific gas constant R in p = rho R T.");
      const auto gamma =
        section.declare("Heat capacity ratio", "1.4", Pattern::real, "cp/cv.");
      gas.R     = R.real();
      gas.gamma = gamma.real();
      if (gas.gamma <= 1)
        gamma.refuse("It must be above 1.");
    }

    const RegisterEquationOfState registration("ideal", read_ideal_gas);
  } // namespace
} // namespace pentaflow::inline physics
