#pragma once

#include <pentaflow/base/point.h>

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <span>
#include <vector>

namespace pentaflow::inline mesh
{
  template <typename T>
  void
  sort_unique(std::vector<T> &items)
  {
    std::ranges::sort(items);
    items.erase(std::unique(items.begin(), items.end()), items.end());
  }

  /// Lists of indices, stored one after the other.
  struct Buckets
  {
    std::vector<std::size_t> starts = {0};
    std::vector<Index>       items;

    Index
    size() const
    {
      return static_cast<Index>(starts.size() - 1);
    }

    std::span<const Index>
    operator[](const Index bucket) const
    {
      return std::span(items).subspan(starts[bucket],
                                      starts[bucket + 1] - starts[bucket]);
    }
  };

  /// Puts each index below @p n_items into the bucket that @p bucket_of names,
  /// in ascending order.
  template <typename Function>
  Buckets
  sort_into_buckets(const std::size_t n_items,
                    const std::size_t n_buckets,
                    const Function   &bucket_of)
  {
    Buckets buckets = {std::vector<std::size_t>(n_buckets + 1),
                       std::vector<Index>(n_items)};
    for (Index i = 0; i < n_items; ++i)
      ++buckets.starts[bucket_of(i)];
    std::partial_sum(
      buckets.starts.begin(), buckets.starts.end(), buckets.starts.begin());
    for (auto i = static_cast<Index>(n_items); i-- > 0;)
      buckets.items[--buckets.starts[bucket_of(i)]] = i;
    return buckets;
  }
} // namespace pentaflow::inline mesh
