#include <pentaflow/physics/turbulence.h>

namespace pentaflow::inline physics
{
  Turbulence
  read_turbulence(const Section     &root,
                  const unsigned int dimension,
                  const Gas         &gas)
  {
    const Section section = root.subsection("Turbulence");
    const auto    model =
      section.declare("Model",
                      "none",
                      Pattern::choice({"none", "spalart allmaras"}),
                      "none, or spalart allmaras.");
    const auto prandtl =
      section.declare("Prandtl number",
                      "0.9",
                      Pattern::positive_real,
                      "Ties the eddies' conductivity to their viscosity.");
    const auto ratio =
      section.declare("Viscosity ratio",
                      "3",
                      Pattern::positive_real,
                      "The model's variable over the kinematic viscosity, "
                      "where gas enters and at the start.");

    const Turbulence turbulence = {
      model.choice() == 1, prandtl.real(), ratio.real()};
    if (turbulence.is_on && !gas.is_viscous())
      model.refuse("An inviscid gas has no turbulence. Choose another "
                   "Gas/Viscosity law, or no model.");
    if (turbulence.is_on && dimension == 1)
      model.refuse("A flow in one dimension has no shear, and so no "
                   "turbulence. Choose Dimension = 2, or no model.");
    return turbulence;
  }

  double
  kinematic_viscosity(const Gas &gas, const double p, const double T)
  {
    return gas.viscosity(p, T) / gas.density(p, T);
  }
} // namespace pentaflow::inline physics
