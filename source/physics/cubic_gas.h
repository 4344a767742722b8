#pragma once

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
    /// Without attraction. If there is a critical @p point, it serves only to
    /// tell where the gas would condense.
    CubicGas(double                              gas_constant,
             HeatCapacity                        heat_capacity,
             double                              covolume,
             const std::optional<CriticalPoint> &point);

    CubicGas(double               gas_constant,
             HeatCapacity         heat_capacity,
             const CriticalPoint &point);

    Thermodynamics<Property>
    at(double pressure, double temperature) const override;

    std::optional<std::string>
    fault(double p, double T) const override;

  private:
    /// a(T), and its first two derivatives.
    std::array<Property, 3>
    attraction(const CriticalPoint &point, const Property &T) const;

    double                       R;
    HeatCapacity                 dilute;
    double                       b;
    std::optional<CriticalPoint> critical;
    bool                         attracts = false;
  };

  /// The b of Peng and Robinson.
  double
  covolume_of(double R, const CriticalPoint &critical);
} // namespace pentaflow::inline physics
