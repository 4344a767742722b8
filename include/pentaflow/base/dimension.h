#pragma once

#include <cassert>
#include <cstddef>
#include <type_traits>

namespace pentaflow::inline base
{
  /// Calls @p function with the @p dimension of space as a compile-time
  /// constant.
  template <typename Function>
  auto
  with_dimension(const unsigned int dimension, const Function &function)
  {
    assert(dimension >= 1 && dimension <= 3);
    if (dimension == 1)
      return function(std::integral_constant<std::size_t, 1>());
    if (dimension == 2)
      return function(std::integral_constant<std::size_t, 2>());
    return function(std::integral_constant<std::size_t, 3>());
  }
} // namespace pentaflow::inline base
