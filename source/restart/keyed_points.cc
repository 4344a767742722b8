#include "keyed_points.h"

#include <pentaflow/geometry/simplices.h>
#include <pentaflow/physics/variables.h>

#include <algorithm>

namespace pentaflow::inline restart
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

  std::vector<KeyedPoint>
  sort_points(const Snapshot     &state,
              const KeyRanges    &ranges,
              const Communicator &communicator)
  {
    const Slice                         &slice = state.slice;
    std::vector<std::vector<KeyedPoint>> outgoing(communicator.size());
    for (std::size_t p = 0; p < slice.points.size(); ++p)
      if (slice.point_is_owned[p])
        {
          auto &list = outgoing[ranges.rank_of(slice.keys[p])];
          list.push_back({slice.keys[p],
                          slice.points[p],
                          {},
                          state.eddies.empty() ? 0 : state.eddies[p]});
          std::ranges::copy(
            entries_of(state.values, p, n_variables(slice.dimension)),
            list.back().values.begin());
        }
    std::vector<KeyedPoint> points = joined(communicator.exchange(outgoing));
    std::ranges::sort(points, {}, &KeyedPoint::key);
    return points;
  }
} // namespace pentaflow::inline restart
