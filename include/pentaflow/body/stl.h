#pragma once

#include <array>
#include <cstddef>
#include <string_view>
#include <vector>

namespace pentaflow::inline body
{
  /// The coordinates of three corners.
  using Triangle = std::array<std::array<double, 3>, 3>;

  inline constexpr std::size_t stl_triangle_limit = 2'000'000;

  /**
   * The triangles in the @p bytes of an STL file, text or binary: at least one,
   * and all finite. Their normals are ignored. Throws an input error that says
   * what is wrong, but not in which file.
   */
  std::vector<Triangle>
  parse_stl(std::string_view bytes);
} // namespace pentaflow::inline body
