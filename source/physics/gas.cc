#include <pentaflow/physics/gas_properties.h>

namespace pentaflow
{
  double
  Gas::viscosity(const double p, const double T) const
  {
    if (formulas && formulas->viscosity)
      return formulas->viscosity(p, T);
    if (law && law->gives_viscosity)
      return (*law)(p, T).mu;
    return viscosity_by_law(T);
  }

  double
  Gas::conductivity(const double p, const double T) const
  {
    return GasProperties<double>(*this, p, T).transport().kappa;
  }

  double
  Gas::answer(const Question question, const double p, const double T) const
  {
    if (question == Question::viscosity)
      {
        if (formulas->viscosity_needs_pressure)
          throw input_error(
            "A class asks for the viscosity without a pressure, but "
            "Gas/Viscosity depends on it. Call viscosity(p, T).");
        return formulas->viscosity ? formulas->viscosity(1, T) :
                                     viscosity_by_law(T);
      }
    if (question == Question::sound_speed)
      return GasProperties<double>(*this, p, T).c;
    const Thermodynamics<double> s = (*law)(p, T);
    return question == Question::density ? s.rho : s.h;
  }
} // namespace pentaflow
