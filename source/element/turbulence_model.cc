#include <pentaflow/element/turbulence_model.h>

namespace pentaflow::inline element
{
  Registry<TurbulenceModelFactory> &
  turbulence_models()
  {
    static Registry<TurbulenceModelFactory> models;
    return models;
  }

  double
  Turbulence::initial_value(const unsigned int  field,
                            const Gas          &gas,
                            const PaddedVector &Y) const
  {
    const double nu =
      kinematic_viscosity(gas, Y[Variables::pressure], Y[Padded::temperature]);
    const Vector<3> u = velocity_of(Y);
    return model->stream_value(field, {nu, dot(u, u), viscosity_ratio}).value;
  }

  Turbulence
  read_turbulence(const Section     &root,
                  const unsigned int dimension,
                  const Gas         &gas)
  {
    std::vector<std::string> names = turbulence_models().names();
    names.insert(names.begin(), "none");

    const Section section = root.subsection("Turbulence");
    const auto    model   = section.declare(
      "Model", "none", Pattern::choice(names), join(names, ", or ") + ".");
    const auto prandtl =
      section.declare("Prandtl number",
                      "0.9",
                      Pattern::positive_real,
                      "Ties the turbulent conductivity to the eddy viscosity.");
    const auto ratio =
      section.declare("Viscosity ratio",
                      "3",
                      Pattern::positive_real,
                      "The model's variable over the kinematic viscosity, "
                      "where gas enters and at the start.");

    Turbulence turbulence = {nullptr, prandtl.real(), ratio.real()};
    for (const auto &[name, create] : turbulence_models().all())
      if (const auto made = create(section); name == names[model.choice()])
        turbulence.model = made;
    if (turbulence.is_on() && !gas.is_viscous())
      model.refuse("An inviscid gas has no turbulence. Choose another "
                   "Gas/Viscosity law, or no model.");
    if (turbulence.is_on() && dimension == 1)
      model.refuse("A flow in one dimension has no shear, and so no "
                   "turbulence. Choose Dimension = 2, or no model.");
    return turbulence;
  }

} // namespace pentaflow::inline element
