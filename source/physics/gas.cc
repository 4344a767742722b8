#include <pentaflow/physics/gas_properties.h>

namespace pentaflow
{
  Property
  physics::with_slopes(const GasFormula &formula,
                       const double      p,
                       const double      T)
  {
    constexpr double step   = 1e-7;
    Property         result = formula(p, T);
    result.derivatives      = {
           (formula(p * (1 + step), T) - result.value) / (step * p),
           (formula(p, T * (1 + step)) - result.value) / (step * T)};
    return result;
  }

  double
  Gas::viscosity(const double p, const double T) const
  {
    return formulas && formulas->viscosity ? formulas->viscosity(p, T) :
                                             viscosity_by_law(T);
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
        return viscosity(1, T);
      }
    const GasProperties<double> s(*this, p, T);
    if (question == Question::density)
      return s.rho;
    return question == Question::enthalpy ? s.enthalpy() : s.c;
  }
} // namespace pentaflow
