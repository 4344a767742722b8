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
  Gas::real_density(const double p, const double T) const
  {
    return (*law)(p, T).rho;
  }

  double
  Gas::enthalpy(const double p, const double T) const
  {
    return is_perfect() ? cp() * T : (*law)(p, T).h;
  }

  double
  Gas::sound_speed(const double p, const double T) const
  {
    return is_perfect() ? std::sqrt(gamma * R * T) :
                          GasProperties<double>(*this, p, T).c;
  }
} // namespace pentaflow
