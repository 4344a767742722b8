#include <pentaflow/slab/key_ranges.h>

namespace pentaflow::inline slab
{
  KeyRanges::KeyRanges(const Slice &slice, const Communicator &communicator)
    : n_ranks(communicator.size())
  {
    // A few keys of a cut slab are hashes, far beyond all vertices.
    constexpr double largest_vertex = 0x1p56;
    double           highest        = 0;
    for (const NodeKey &key : slice.keys)
      if (const auto word = static_cast<double>(key[0]); word < largest_vertex)
        highest = std::max(highest, word);
    width += static_cast<std::uint64_t>(communicator.max(highest)) / n_ranks;
  }

  std::size_t
  KeyRanges::rank_of(const NodeKey &key) const
  {
    return std::min(key[0] / width, n_ranks - 1);
  }
} // namespace pentaflow::inline slab
