#pragma once

#include <pentaflow/physics/gas_law.h>

#include "gas_table.h"

namespace pentaflow::inline physics
{
  /**
   * The real gas of a GasTable. With its fields 1/Z and u,
   *
   *   rho = p/(Z R T),   h = cv T + R (u + Z T).
   *
   * All derivatives are the splines' own, so that Newton's method has its exact
   * Jacobian.
   */
  class ReferenceGas final : public Gas::Law
  {
  public:
    explicit ReferenceGas(std::shared_ptr<const GasTable> gas_table);

    Thermodynamics<Property>
    at(double p, double T) const override;

    Thermodynamics<Dual<SimdNumber, 2>>
    at(const SimdNumber &p, const SimdNumber &T) const override;

    Thermodynamics<double>
    operator()(double p, double T) const override;

    Thermodynamics<SimdNumber>
    operator()(const SimdNumber &p, const SimdNumber &T) const override;

    Property
    entropy_at(double p, double T) const override;

    Regime
    regime(double p, double T) const override;

    std::optional<std::string>
    fault(double p, double T) const override;

  private:
    template <typename Number>
    Thermodynamics<Number>
    values_at(const Number &p, const Number &T) const;

    template <typename Number>
    Thermodynamics<Dual<Number, 2>>
    slopes_at(const Number &p, const Number &T) const;

    std::shared_ptr<const GasTable> table;
  };
} // namespace pentaflow::inline physics
