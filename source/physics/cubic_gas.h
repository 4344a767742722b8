#pragma once

#include "gas_table.h"
#include "heat_capacity.h"

namespace pentaflow::inline physics
{
  struct CriticalPoint
  {
    double pressure, temperature, acentric_factor;
  };

  /**
   * The equation of state p = R T/(v - b) - a(T)/(v^2 + 2 b v - b^2) of Peng
   * and Robinson. Without the attraction a
   * it is Noble and Abel's, and without the covolume b too, the ideal one.
   */
  class CubicGas : public Gas::Law
  {
  public:
    /// Without attraction. If there is a @p table, it serves only to tell where
    /// the gas would condense.
    CubicGas(double                          gas_constant,
             HeatCapacity                    heat_capacity,
             double                          covolume,
             std::shared_ptr<const GasTable> table);

    CubicGas(double               gas_constant,
             HeatCapacity         heat_capacity,
             const CriticalPoint &point);

    using Law::at;

    Thermodynamics<Property>
    at(double pressure, double temperature) const override;

    Property
    entropy_at(double pressure, double temperature) const override;

    Regime
    regime(double p, double T) const override;

    std::optional<std::string>
    fault(double p, double T) const override;

  private:
    /// a(T), and its first two derivatives.
    std::array<Property, 3>
    attraction(const Property &T) const;

    /// For each unit of mass, with the attraction @p a.
    Property
    volume(const Property &p, const Property &T, const Property &a) const;

    double       R;
    HeatCapacity dilute;
    double       b;
    /// Without one there is no attraction.
    std::optional<CriticalPoint> critical;
    /// May be null.
    std::shared_ptr<const GasTable> real;
  };

  /// The b of Peng and Robinson.
  double
  covolume_of(double R, const CriticalPoint &critical);
} // namespace pentaflow::inline physics
