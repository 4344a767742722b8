#pragma once

#include <algorithm>
#include <cmath>

namespace pentaflow::inline geometry
{
  /// A symmetric matrix of the plane. If it is positive, it measures the edges
  /// of a mesh: the wanted ones have the length 1.
  struct Metric
  {
    /// Of the way (x, y).
    double
    squared_length(const double x, const double y) const
    {
      return xx * x * x + 2 * xy * x * y + yy * y * y;
    }

    double
    determinant() const
    {
      return xx * yy - xy * xy;
    }

    double
    largest_eigenvalue() const
    {
      return (xx + yy) / 2 + radius();
    }

    /// The matrix with the same axes, and a @p function of each eigenvalue.
    template <typename Function>
    Metric
    mapped(const Function &function) const
    {
      const double mean = (xx + yy) / 2, r = radius();
      const double upper = function(mean + r), lower = function(mean - r);
      const double middle = (upper + lower) / 2,
                   slope  = r > 0 ? (upper - lower) / (2 * r) : 0;
      return {
        middle + slope * (xx - mean), slope * xy, middle + slope * (yy - mean)};
    }

    Metric
    logarithm() const
    {
      const double least = 1e-14 * largest_eigenvalue();
      return mapped(
        [&](const double value) { return std::log(std::max(value, least)); });
    }

    Metric
    exponential() const
    {
      return mapped([](const double value) { return std::exp(value); });
    }

    friend Metric
    operator+(const Metric &a, const Metric &b)
    {
      return {a.xx + b.xx, a.xy + b.xy, a.yy + b.yy};
    }

    friend Metric
    operator*(const double factor, const Metric &m)
    {
      return {factor * m.xx, factor * m.xy, factor * m.yy};
    }

    double xx = 0;
    double xy = 0;
    double yy = 0;

  private:
    double
    radius() const
    {
      return std::sqrt((xx - yy) * (xx - yy) / 4 + xy * xy);
    }
  };

  /// It gives the way (x, y) the length that is its square, and any way across
  /// it none.
  inline Metric
  outer_product(const double x, const double y)
  {
    return {x * x, x * y, y * y};
  }

  /// The least that is in no direction below @p a or @p b. The first must be
  /// positive.
  inline Metric
  intersection(const Metric &a, const Metric &b)
  {
    // In the coordinates of a's Cholesky factor, a is the identity.
    const double p = std::sqrt(a.xx), s = a.xy / a.xx,
                 q = std::sqrt(a.determinant() / a.xx);
    const Metric c = Metric{b.xx / a.xx,
                            (b.xy - s * b.xx) / (p * q),
                            b.squared_length(-s, 1) / (q * q)};
    if (!(c.largest_eigenvalue() > 1))
      return a;
    const Metric d =
      c.mapped([](const double value) { return std::max(value, 1.0); });
    return {
      a.xx * d.xx, p * (p * s * d.xx + q * d.xy), d.squared_length(p * s, q)};
  }
} // namespace pentaflow::inline geometry
