#include "keyed_points.h"

#include <pentaflow/geometry/simplices.h>
#include <pentaflow/physics/variables.h>

#include <algorithm>

namespace pentaflow::inline restart
{
  std::vector<KeyedPoint>
  gather_points(const Snapshot &state, const Communicator &communicator)
  {
    const Slice            &slice = state.slice;
    std::vector<KeyedPoint> owned;
    for (std::size_t p = 0; p < slice.points.size(); ++p)
      if (slice.point_is_owned[p])
        {
          owned.push_back({slice.keys[p], slice.points[p], {}});
          std::ranges::copy(
            entries_of(state.values, p, n_variables(slice.dimension)),
            owned.back().values.begin());
        }
    std::vector<KeyedPoint> all = communicator.gather(owned);
    std::ranges::sort(all, {}, &KeyedPoint::key);
    return all;
  }
} // namespace pentaflow::inline restart
