#pragma once

#include <pentaflow/mesh/mesh_settings.h>
#include <pentaflow/slab/slice.h>

#include <vector>

namespace pentaflow::inline slab
{
  /**
   * Collective. Takes @p values, equally many at each point of the @p top of
   * one slab, to all nodes of the @p next, ghosts included. The bottom gets
   * them exactly where the two match; else they are interpolated, with a note.
   * The other nodes get those below or near them, as a starting guess.
   */
  std::vector<double>
  carry_over(const Slice            &top,
             std::span<const double> values,
             unsigned int            stride,
             const Slab             &next,
             const Notes            &notes);

  /// For each node of a structured @p slab's bottom, that of the same vertex or
  /// edge at its top. It is no_index where there is none.
  std::vector<Index>
  nodes_above(const Slab &slab);

  /// Collective. The values of a @p state, of which each point has @p stride,
  /// at some @p places or as near to them as it gets.
  std::vector<double>
  values_at(const Snapshot        &state,
            unsigned int           stride,
            std::span<const Point> places,
            const Communicator    &communicator);
} // namespace pentaflow::inline slab
