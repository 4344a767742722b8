#include <pentaflow/physics/gas_law.h>

namespace pentaflow
{
  namespace
  {
    void
    set_property(Dual<SimdNumber, 2> &all,
                 const unsigned int   lane,
                 const Property      &own)
    {
      set_lane(all.value, lane, own.value);
      for (std::size_t k = 0; k < 2; ++k)
        set_lane(all.derivatives[k], lane, own.derivatives[k]);
    }

    constexpr auto without_slopes = [](const auto &property) {
      return property.value;
    };
  } // namespace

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

  Dual<SimdNumber, 2>
  physics::with_slopes(const GasFormula &formula,
                       const SimdNumber &p,
                       const SimdNumber &T)
  {
    Dual<SimdNumber, 2> result = 0.0;
    for (unsigned int lane = 0; lane < n_lanes<SimdNumber>; ++lane)
      set_property(result,
                   lane,
                   with_slopes(formula, get_lane(p, lane), get_lane(T, lane)));
    return result;
  }

  Thermodynamics<Dual<SimdNumber, 2>>
  Gas::Law::at(const SimdNumber &p, const SimdNumber &T) const
  {
    Thermodynamics<Dual<SimdNumber, 2>> all = {};
    for (unsigned int lane = 0; lane < n_lanes<SimdNumber>; ++lane)
      {
        const auto own = at(get_lane(p, lane), get_lane(T, lane));
        set_property(all.rho, lane, own.rho);
        set_property(all.drho_dp, lane, own.drho_dp);
        set_property(all.drho_dT, lane, own.drho_dT);
        set_property(all.h, lane, own.h);
        set_property(all.dh_dp, lane, own.dh_dp);
        set_property(all.cp, lane, own.cp);
        set_property(all.mu, lane, own.mu);
        set_property(all.kappa, lane, own.kappa);
      }
    return all;
  }

  Thermodynamics<double>
  Gas::Law::operator()(const double p, const double T) const
  {
    return at(p, T).each(without_slopes);
  }

  Thermodynamics<SimdNumber>
  Gas::Law::operator()(const SimdNumber &p, const SimdNumber &T) const
  {
    return at(p, T).each(without_slopes);
  }
} // namespace pentaflow
