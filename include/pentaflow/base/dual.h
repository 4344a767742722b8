#pragma once

#include <pentaflow/base/simd.h>
#include <pentaflow/base/small_matrix.h>

#include <cmath>
#include <type_traits>

namespace pentaflow::inline base
{
  /// A number with its derivatives by @p n variables: forward differentiation.
  template <typename Number, std::size_t n>
  struct Dual
  {
    Dual() = default;

    /// A constant.
    template <typename Constant>

    requires std::is_convertible_v<Constant, Number> PENTAFLOW_INLINE
    Dual(const Constant &constant)
      : value(constant)
      , derivatives{}
    {
    }

    /// f(x), given the value and the slope of f there.
    PENTAFLOW_INLINE
    Dual(const Number &f, const Number &slope, const Dual &x)
      : value(f)
    {
      for (std::size_t i = 0; i < n; ++i)
        derivatives[i] = slope * x.derivatives[i];
    }

    PENTAFLOW_INLINE Dual &
    operator+=(const Dual &b)
    {
      value += b.value;
      add(derivatives, b.derivatives);
      return *this;
    }

    PENTAFLOW_INLINE Dual &
    operator-=(const Dual &b)
    {
      return *this += -b;
    }

    PENTAFLOW_INLINE friend Dual
    operator-(const Dual &a)
    {
      return {-a.value, Number(-1.0), a};
    }

    PENTAFLOW_INLINE friend Dual
    operator+(Dual a, const Dual &b)
    {
      return a += b;
    }

    PENTAFLOW_INLINE friend Dual
    operator-(Dual a, const Dual &b)
    {
      return a -= b;
    }

    PENTAFLOW_INLINE friend Dual
    operator*(const Dual &a, const Dual &b)
    {
      Dual product(a.value * b.value, b.value, a);
      add(product.derivatives, a.value, b.derivatives);
      return product;
    }

    template <typename Constant>

    requires std::is_convertible_v<Constant, Number>
      PENTAFLOW_INLINE friend Dual
      operator*(const Dual &a, const Constant &b)
    {
      return {a.value * b, Number(b), a};
    }

    template <typename Constant>

    requires std::is_convertible_v<Constant, Number>
      PENTAFLOW_INLINE friend Dual
      operator*(const Constant &a, const Dual &b)
    {
      return b * a;
    }

    template <typename Numerator>
    PENTAFLOW_INLINE friend Dual
    operator/(const Numerator &a, const Dual &b)
    {
      const Number inverse = 1.0 / b.value;
      return a * Dual(inverse, -inverse * inverse, b);
    }

    PENTAFLOW_INLINE friend Dual
    sqrt(const Dual &a)
    {
      using std::sqrt;
      const Number root = sqrt(a.value);
      return {root, 0.5 / root, a};
    }

    PENTAFLOW_INLINE friend Dual
    if_positive(const Dual &test, Dual a, const Dual &b)
    {
      a.value = if_positive(test.value, a.value, b.value);
      for (std::size_t i = 0; i < n; ++i)
        a.derivatives[i] =
          if_positive(test.value, a.derivatives[i], b.derivatives[i]);
      return a;
    }

    friend Dual
    log(const Dual &a)
    {
      return {std::log(a.value), 1 / a.value, a};
    }

    friend Dual
    expm1(const Dual &a)
    {
      using std::expm1;
      const Number rise = expm1(a.value);
      return {rise, rise + 1.0, a};
    }

    friend Dual
    pow(const Dual &a, const double exponent)
    {
      const Number power = std::pow(a.value, exponent);
      return {power, exponent * power / a.value, a};
    }

    Number            value;
    Vector<n, Number> derivatives;
  };

  /// Without the derivatives, if there are any.
  inline double
  value_of(const double number)
  {
    return number;
  }

  template <std::size_t n>
  double
  value_of(const Dual<double, n> &number)
  {
    return number.value;
  }

  /// Makes entry @p k of @p values the one variable to differentiate by.
  template <typename Number, std::size_t n>
  PENTAFLOW_INLINE Vector<n, Dual<Number, 1>>
  along_axis(const Vector<n, Number> &values, const std::size_t k)
  {
    Vector<n, Dual<Number, 1>> variables;
    for (std::size_t i = 0; i < n; ++i)
      {
        variables[i].value          = values[i];
        variables[i].derivatives[0] = Number(i == k ? 1.0 : 0.0);
      }
    return variables;
  }

  /// Makes @p values the variables to differentiate by.
  template <typename Number, std::size_t n>
  PENTAFLOW_INLINE Vector<n, Dual<Number, n>>
                   as_variables(const Vector<n, Number> &values)
  {
    Vector<n, Dual<Number, n>> variables;
    for (std::size_t i = 0; i < n; ++i)
      {
        variables[i]                = values[i];
        variables[i].derivatives[i] = Number(1.0);
      }
    return variables;
  }
} // namespace pentaflow::inline base
