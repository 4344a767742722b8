#include <pentaflow/base/key_directory.h>

#include <boost/container_hash/hash.hpp>

#include <algorithm>
#include <cassert>

namespace pentaflow::inline base
{
  KeyDirectory::KeyDirectory(const std::span<const NodeKey> keys)
  {
    entries.reserve(keys.size());
    for (Index i = 0; i < keys.size(); ++i)
      entries.emplace_back(keys[i], i);
    if (!std::is_sorted(entries.begin(), entries.end()))
      std::sort(entries.begin(), entries.end());
  }

  Index
  KeyDirectory::find(const NodeKey &key) const
  {
    const auto entry = std::lower_bound(
      entries.begin(), entries.end(), std::pair(key, Index{0}));
    return entry != entries.end() && entry->first == key ? entry->second :
                                                           no_index;
  }

  int
  meeting_place(const NodeKey &key, const int n_ranks)
  {
    assert(n_ranks > 0);
    // The high bits of a product depend on all bits of the key.
    return static_cast<int>(
      (boost::hash_value(key) * 0x9e3779b97f4a7c15 >> 32) % n_ranks);
  }
} // namespace pentaflow::inline base
