#pragma once

#include <array>
#include <cstdint>
#include <string>

namespace pentaflow
{
  /// The place of a point, node or cell in this rank's arrays.
  using Index = std::uint32_t;

  inline constexpr Index no_index = static_cast<Index>(-1);

  /// Coordinates (x, y, z, t) in any dimension; the unused ones are zero.
  using Point = std::array<double, 4>;

  inline constexpr unsigned int time_axis = 3;

  /// The first @p dimension coordinates, as "(1, 0.5)", for messages.
  std::string
  to_string(const Point &point, unsigned int dimension);
} // namespace pentaflow
