#pragma once

#include <pentaflow/base/point.h>

#include <span>
#include <vector>

namespace pentaflow::inline base
{
  /// Names a node alike on every rank and for every partition.
  using NodeKey = std::array<std::uint64_t, 2>;

  /// Finds the place of a key in a list, on one rank.
  class KeyDirectory
  {
  public:
    explicit KeyDirectory(std::span<const NodeKey> keys);

    /// The first place that has the @p key, or `no_index`.
    Index
    find(const NodeKey &key) const;

  private:
    std::vector<std::pair<NodeKey, Index>> entries;
  };

  /// The rank at which all meet who know of a @p key, or ask for it.
  int
  meeting_place(const NodeKey &key, int n_ranks);
} // namespace pentaflow::inline base
