#pragma once

#include <pentaflow/base/simd.h>

#include <array>
#include <utility>

namespace pentaflow::inline base
{
  /// Riffles the first half of a square @p tile of numbers into the second.
  template <std::size_t width, std::size_t... lane>
  inline std::array<SimdNumber, width>
  interleave(const std::array<SimdNumber, width> &tile,
             std::index_sequence<lane...> /*lanes*/)
  {
    std::array<SimdNumber, width> result;
#pragma GCC unroll 4
    for (std::size_t i = 0; i < width / 2; ++i)
      {
        const auto &a = tile[i].data;
        const auto &b = tile[i + width / 2].data;
        result[2 * i].data =
          __builtin_shufflevector(a, b, (lane / 2 + lane % 2 * width)...);
        result[2 * i + 1].data = __builtin_shufflevector(
          a, b, (width / 2 + lane / 2 + lane % 2 * width)...);
      }
    return result;
  }

  /// Adds each lane of @p numbers to its own array among @p targets. Null
  /// targets are skipped.
  template <std::size_t size, typename Number>
  inline void
  add_lanes(const std::array<Number, size>              &numbers,
            const std::array<double *, n_lanes<Number>> &targets)
  {
    constexpr std::size_t width    = n_lanes<Number>;
    constexpr std::size_t in_tiles = width > 1 ? size - size % width : 0;
    if constexpr (in_tiles > 0)
      for (std::size_t first = 0; first < in_tiles; first += width)
        {
          // A transposition, by as many perfect shuffles as the width has bits.
          std::array<Number, width> tile;
          std::copy_n(&numbers[first], width, tile.begin());
#pragma GCC unroll 3
          for (std::size_t bit = 1; bit < width; bit *= 2)
            tile = interleave(tile, std::make_index_sequence<width>());
#pragma GCC unroll 8
          for (std::size_t lane = 0; lane < width; ++lane)
            if (targets[lane] != nullptr)
              (Number::load_unaligned(targets[lane] + first) + tile[lane])
                .store_unaligned(targets[lane] + first);
        }
    for (std::size_t lane = 0; lane < width; ++lane)
      if (targets[lane] != nullptr)
        for (std::size_t k = in_tiles; k < size; ++k)
          targets[lane][k] += get_lane(numbers[k], lane);
  }

} // namespace pentaflow::inline base
