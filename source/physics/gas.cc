#include <pentaflow/physics/gas.h>

namespace pentaflow
{
  Gas
  read_gas(const Section &root)
  {
    const Section section = root.subsection("Gas");
    const auto    R       = section.declare(
      "Gas constant", "287", "The specific gas constant R in p = rho R T.");
    const auto gamma = section.declare("Heat capacity ratio", "1.4", "cp/cv.");
    const auto prandtl = section.declare(
      "Prandtl number", "0.71", "Ties the conductivity to the viscosity.");
    const auto law = section.declare(
      "Viscosity law", "sutherland", "inviscid, constant or sutherland.");
    const auto mu = section.declare(
      "Reference viscosity",
      "21.7e-6",
      "The constant viscosity, or Sutherland's at the reference temperature.");
    const auto T = section.declare(
      "Reference temperature", "373.15", "Of Sutherland's law.");
    const auto S = section.declare(
      "Sutherland temperature", "120", "The constant of Sutherland's law.");

    const Gas gas{R.positive_real(),
                  gamma.real(),
                  prandtl.positive_real(),
                  static_cast<Gas::ViscosityLaw>(
                    law.choice({"inviscid", "constant", "sutherland"})),
                  mu.real(),
                  T.positive_real(),
                  S.real()};
    if (gas.gamma <= 1)
      gamma.refuse("It must be above 1.");
    if (gas.is_viscous() && gas.reference_viscosity <= 0)
      mu.refuse(
        "It must be positive. For no viscosity, set Viscosity law = inviscid.");
    if (gas.sutherland_temperature < 0)
      S.refuse("It must not be negative.");
    return gas;
  }
} // namespace pentaflow
