#pragma once

#include <pentaflow/base/dual.h>
#include <pentaflow/physics/gas.h>

#include <functional>
#include <optional>
#include <string>

namespace pentaflow::inline physics
{
  /// A property of a gas, with its derivatives by p and T.
  using Property = Dual<double, 2>;

  /// What a Gas::Law says of one pressure and temperature.
  template <typename Number>
  struct Thermodynamics
  {
    Number rho, drho_dp, drho_dT, h, dh_dp, cp;

    /// If the law has them: the viscosity and the conductivity.
    Number mu, kappa;

    /// With @p change applied to each.
    template <typename Change>
    PENTAFLOW_INLINE auto
    each(const Change &change) const -> Thermodynamics<decltype(change(rho))>
    {
      return {change(rho),
              change(drho_dp),
              change(drho_dT),
              change(h),
              change(dh_dp),
              change(cp),
              change(mu),
              change(kappa)};
    }
  };

  /// The chain rule for a @p property with derivatives by @p p and @p T.
  template <typename Number, std::size_t n>
  PENTAFLOW_INLINE Dual<Number, n>
                   chained(const Dual<Number, 2> &property,
                           const Dual<Number, n> &p,
                           const Dual<Number, n> &T)
  {
    Dual<Number, n> result(property.value, property.derivatives[0], p);
    add(result.derivatives, property.derivatives[1], T.derivatives);
    return result;
  }

  template <typename Number, std::size_t n>
  PENTAFLOW_INLINE Thermodynamics<Dual<Number, n>>
                   chained(const Thermodynamics<Dual<Number, 2>> &law,
                           const Dual<Number, n>                 &p,
                           const Dual<Number, n>                 &T)
  {
    return law.each([&](const Dual<Number, 2> &property) __attribute__((
      always_inline)) { return chained(property, p, T); });
  }

  /// A formula of p and T.
  using GasFormula = std::function<double(double p, double T)>;

  /// By differences.
  Property
  with_slopes(const GasFormula &formula, double p, double T);

  Dual<SimdNumber, 2>
  with_slopes(const GasFormula &formula,
              const SimdNumber &p,
              const SimdNumber &T);

  template <typename Number>
  Number
  formula_at(const GasFormula &formula, const Number &p, const Number &T)
  {
    Number result = 0.0;
    for (unsigned int lane = 0; lane < n_lanes<Number>; ++lane)
      set_lane(result, lane, formula(get_lane(p, lane), get_lane(T, lane)));
    return result;
  }

  template <typename Number, std::size_t n>
  Dual<Number, n>
  formula_at(const GasFormula      &formula,
             const Dual<Number, n> &p,
             const Dual<Number, n> &T)
  {
    return chained(with_slopes(formula, p.value, T.value), p, T);
  }

  /// Where a state lies. But for the first, a law is merely continued there.
  enum class Regime
  {
    gas,
    /// Given time, it would condense.
    supercooled,
    too_cold,
    too_hot,
    too_dense
  };
} // namespace pentaflow::inline physics

namespace pentaflow
{
  /// The equation of state of a gas that is not perfect.
  class Gas::Law
  {
  public:
    virtual ~Law() = default;

    /// Is finite for all positive p and T, even where the law does not hold,
    /// since Newton's method may pass through such states.
    virtual Thermodynamics<Property>
    at(double p, double T) const = 0;

    /// The next three ask that, unless a law knows a quicker way.
    virtual Thermodynamics<Dual<SimdNumber, 2>>
    at(const SimdNumber &p, const SimdNumber &T) const;

    virtual Thermodynamics<double>
    operator()(double p, double T) const;

    virtual Thermodynamics<SimdNumber>
    operator()(const SimdNumber &p, const SimdNumber &T) const;

    template <typename Number, std::size_t n>
    [[gnu::noinline]] Thermodynamics<Dual<Number, n>>
    operator()(const Dual<Number, n> &p, const Dual<Number, n> &T) const
    {
      return chained(at(p.value, T.value), p, T);
    }

    /// For each unit of mass.
    virtual Property
    entropy_at(double p, double T) const = 0;

    double
    entropy(const double p, const double T) const
    {
      return entropy_at(p, T).value;
    }

    template <std::size_t n>
    Dual<double, n>
    entropy(const Dual<double, n> &p, const Dual<double, n> &T) const
    {
      return chained(entropy_at(p.value, T.value), p, T);
    }

    virtual Regime
    regime(double p, double T) const = 0;

    /// If the law cannot even be continued to a state, the end of a sentence
    /// that says why.
    virtual std::optional<std::string>
    fault(double p, double T) const = 0;

    /// Whether its `mu` and its `kappa` are the gas's.
    bool gives_viscosity    = false;
    bool gives_conductivity = false;
  };

  /// Either may be empty.
  struct Gas::Formulas
  {
    GasFormula viscosity;
    GasFormula conductivity;
  };
} // namespace pentaflow
