#include <pentaflow/physics/gas.h>

#include "equations_of_state.h"

namespace pentaflow
{
  Registry<EquationOfState> &
  physics::equations_of_state()
  {
    static Registry<EquationOfState> equations;
    return equations;
  }

  Gas
  read_gas(const Section &root)
  {
    const Section section = root.subsection("Gas");
    const auto    equation =
      section.declare("Equation of state",
                      "ideal",
                      Pattern::choice(equations_of_state().names()),
                      "One of " + join(equations_of_state().names()) + ".");
    const auto prandtl =
      section.declare("Prandtl number",
                      "0.71",
                      Pattern::positive_real,
                      "Ties the conductivity to the viscosity.");
    const auto law =
      section.declare("Viscosity law",
                      "sutherland",
                      Pattern::choice({"inviscid", "constant", "sutherland"}),
                      "inviscid, constant or sutherland.");
    const auto mu = section.declare(
      "Reference viscosity",
      "21.7e-6",
      Pattern::real,
      "The constant viscosity, or Sutherland's at the reference temperature.");
    const auto T = section.declare("Reference temperature",
                                   "373.15",
                                   Pattern::positive_real,
                                   "Of Sutherland's law.");
    const auto S = section.declare("Sutherland temperature",
                                   "120",
                                   Pattern::real,
                                   "The constant of Sutherland's law.");

    Gas gas;
    equations_of_state().choose(equation).second(section, gas);
    gas.prandtl_number         = prandtl.real();
    gas.viscosity_law          = static_cast<Gas::ViscosityLaw>(law.choice());
    gas.reference_viscosity    = mu.real();
    gas.reference_temperature  = T.real();
    gas.sutherland_temperature = S.real();
    if (gas.is_viscous() && gas.reference_viscosity <= 0)
      mu.refuse(
        "It must be positive. For no viscosity, set Viscosity law = inviscid.");
    if (gas.sutherland_temperature < 0)
      S.refuse("It must not be negative.");
    return gas;
  }
} // namespace pentaflow
