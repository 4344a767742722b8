#pragma once

#include <pentaflow/slab/slice.h>

// The two sides of a wall without thickness lie in one place. So whoever looks
// a value up by its place must step off the wall, into the gas of that side.

namespace pentaflow::inline slab
{
  /// Collective. The points of a @p slice, with those on such walls moved by a
  /// millionth of a cell.
  std::vector<Point>
  own_places(const Slice &slice, const Communicator &communicator);

  /// Collective. The same for values on another mesh. Its faces cut a curved
  /// wall short elsewhere, so there the step is long enough to clear them.
  std::vector<Point>
  own_places_in_other_mesh(const Slice        &slice,
                           const Communicator &communicator);
} // namespace pentaflow::inline slab
