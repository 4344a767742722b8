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

  /// What an equation of state says of one pressure and temperature.
  template <typename Number>
  struct Thermodynamics
  {
    Number rho, drho_dp, drho_dT, h, cp, entropy;
  };

  /// A formula of p and T.
  using GasFormula = std::function<double(double p, double T)>;

  /// By differences.
  Property
  with_slopes(const GasFormula &formula, double p, double T);

  /// Takes a @p function of p and T that gives @p m Properties to any kind of
  /// number, lane by lane.
  template <std::size_t m, typename Function, typename Number>
  [[gnu::noinline]] Vector<m, Dual<Number, 2>>
  in_lanes(const Function &function, const Number &p, const Number &T)
  {
    Vector<m, Dual<Number, 2>> result = {};
    for (unsigned int lane = 0; lane < n_lanes<Number>; ++lane)
      {
        const Vector<m, Property> own =
          function(get_lane(p, lane), get_lane(T, lane));
        for (std::size_t i = 0; i < m; ++i)
          {
            set_lane(result[i].value, lane, own[i].value);
            for (std::size_t k = 0; k < 2; ++k)
              set_lane(result[i].derivatives[k], lane, own[i].derivatives[k]);
          }
      }
    return result;
  }

  /// The values of such a function.
  template <std::size_t m, typename Function, typename Number>
  Vector<m, Number>
  at_state(const Function &function, const Number &p, const Number &T)
  {
    const auto        found = in_lanes<m>(function, p, T);
    Vector<m, Number> result;
    for (std::size_t i = 0; i < m; ++i)
      result[i] = found[i].value;
    return result;
  }

  /// The same with the chain rule.
  template <std::size_t m, typename Function, typename Number, std::size_t n>
  [[gnu::noinline]] Vector<m, Dual<Number, n>>
  at_state(const Function        &function,
           const Dual<Number, n> &p,
           const Dual<Number, n> &T)
  {
    const auto                 found = in_lanes<m>(function, p.value, T.value);
    Vector<m, Dual<Number, n>> result;
    for (std::size_t i = 0; i < m; ++i)
      {
        result[i] = Dual<Number, n>(found[i].value, found[i].derivatives[0], p);
        add(result[i].derivatives, found[i].derivatives[1], T.derivatives);
      }
    return result;
  }

  template <typename Number>
  Number
  formula_at(const GasFormula &formula, const Number &p, const Number &T)
  {
    return at_state<1>(
      [&](const double pressure, const double temperature) {
        return std::array{with_slopes(formula, pressure, temperature)};
      },
      p,
      T)[0];
  }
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

    /// If the law does not hold there, the end of a sentence that says why.
    virtual std::optional<std::string>
    fault(double p, double T) const = 0;

    /// The same as at(), for any kind of number.
    template <typename Number>
    Thermodynamics<Number>
    operator()(const Number &p, const Number &T) const
    {
      const auto v = at_state<6>(
        [this](const double pressure, const double temperature) {
          const auto s = at(pressure, temperature);
          return std::array{s.rho, s.drho_dp, s.drho_dT, s.h, s.cp, s.entropy};
        },
        p,
        T);
      return {v[0], v[1], v[2], v[3], v[4], v[5]};
    }
  };

  /// Either may be empty.
  struct Gas::Formulas
  {
    GasFormula viscosity;
    GasFormula conductivity;
    bool       viscosity_needs_pressure = false;
  };
} // namespace pentaflow
