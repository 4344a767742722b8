#pragma once

#include <pentaflow/slab/slice.h>

#include <span>
#include <vector>

namespace pentaflow::inline slab
{
  /// Values on a slice that is spread over the ranks.
  struct SliceValues
  {
    const Slice            &slice;
    std::span<const double> values;
    unsigned int            stride;
    const Communicator     &communicator;

    std::span<const double>
    at(const Index point) const
    {
      return values.subspan(std::size_t{point} * stride, stride);
    }
  };

  /// Collective. The values at the points with the @p keys, wherever they are.
  std::vector<double>
  fetch_by_key(const SliceValues &source, std::span<const NodeKey> keys);

  /// Collective. carry_over() for a slab that bodies cut. Of periodic partners,
  /// only one point @p speaks_for_node.
  std::vector<double>
  carry_into_cut(const SliceValues       &top,
                 const Slab              &next,
                 const std::vector<bool> &speaks_for_node);

  /// What fetch_by_place() finds at each place.
  struct Samples
  {
    /// How a place sits in the slice's cells.
    enum class Fit
    {
      vertex,
      centroid,
      other
    };

    std::vector<double> values;
    std::vector<Fit>    fits;
  };

  /// Collective. The values at the @p places, or as near to them as the slice
  /// gets. They are exact at its vertices.
  Samples
  fetch_by_place(const SliceValues &source, std::span<const Point> places);
} // namespace pentaflow::inline slab
