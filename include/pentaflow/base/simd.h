#pragma once

// GCC 12 takes the deliberately undefined operands of its own AVX-512
// intrinsics for mistakes.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wuninitialized"
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <xsimd/xsimd.hpp>
#pragma GCC diagnostic pop

#include <algorithm>
#include <cmath>

namespace pentaflow::inline base
{
  /// As many doubles as the widest vector register holds.
  using SimdNumber = xsimd::batch<double>;

  template <typename Number>
  inline constexpr unsigned int n_lanes = sizeof(Number) / sizeof(double);

  inline double
  get_lane(const double number, unsigned int /*lane*/)
  {
    return number;
  }

  inline double
  get_lane(const SimdNumber &number, const unsigned int lane)
  {
    return number.data[lane];
  }

  inline void
  set_lane(double &number, unsigned int /*lane*/, const double value)
  {
    number = value;
  }

  inline void
  set_lane(SimdNumber &number, const unsigned int lane, const double value)
  {
    number.data[lane] = value;
  }

  /// In each lane: @p a if @p test is positive, else @p b.
  inline double
  if_positive(const double test, const double a, const double b)
  {
    return test > 0 ? a : b;
  }

  inline SimdNumber
  if_positive(const SimdNumber &test, const SimdNumber &a, const SimdNumber &b)
  {
    return xsimd::select(test > 0.0, a, b);
  }

  // Unqualified, these now take either kind of number.
  using std::abs;
  using std::max;
  using std::min;
  using std::sqrt;

  inline SimdNumber
  min(const SimdNumber &a, const SimdNumber &b)
  {
    return xsimd::min(a, b);
  }

  inline SimdNumber
  max(const SimdNumber &a, const SimdNumber &b)
  {
    return xsimd::max(a, b);
  }
} // namespace pentaflow::inline base
