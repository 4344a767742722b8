#include "sampler.h"

#include <pentaflow/slab/geometry.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "simplex_geometry.h"

namespace pentaflow
{
  namespace
  {
    /// Users round the coordinates of a point on a slanted wall.
    bool
    touches(const Slice &slice, const Locator::Location &location)
    {
      constexpr double fraction_of_cell = 1e-4;

      const auto cell =
        entries_of(slice.cell_points, location.cell, slice.dimension + 1);
      double size = 0;
      for (const Index a : cell)
        for (const Index b : cell)
          size =
            std::max(size, spatial_distance(slice.points[a], slice.points[b]));
      return location.distance <= fraction_of_cell * size;
    }
  } // namespace

  Primitives
  combine(const std::vector<double>   &values,
          const unsigned int           dimension,
          const std::span<const Index> points,
          const std::array<double, 4> &weights)
  {
    Primitives sum = {};
    for (unsigned int v = 0; v < points.size(); ++v)
      {
        const auto at_point = entries_of(values, points[v], dimension + 2);
        for (unsigned int i = 0; i < at_point.size(); ++i)
          sum[i] += weights[v] * at_point[i];
      }
    return sum;
  }

  Sampler::Sampler(std::vector<Point>  points,
                   const Gas          &gas,
                   const Communicator &communicator)
    : targets(std::move(points))
    , medium(gas)
    , comm(communicator)
  {
  }

  std::vector<std::optional<Sample>>
  Sampler::sample(const Snapshot &state)
  {
    if (targets.empty())
      return {};
    const Slice &slice = state.slice;
    if (comm.any(!knows(slice)))
      locate(slice);

    // Ranks that share a point average their values: the last entry counts
    // them.
    const unsigned int  n_values = slice.dimension + 2, stride = n_values + 1;
    std::vector<double> sums(targets.size() * stride);
    for (const auto &[target, location] : hits)
      {
        const Primitives values = combine(
          state.values,
          slice.dimension,
          entries_of(slice.cell_points, location.cell, slice.dimension + 1),
          location.weights);
        std::copy_n(values.begin(), n_values, &sums[target * stride]);
        sums[target * stride + n_values] = 1;
      }
    comm.sum(sums);

    std::vector<std::optional<Sample>> samples(targets.size());
    for (std::size_t target = 0; target < targets.size(); ++target)
      if (const double count = sums[target * stride + n_values]; count > 0)
        {
          const std::span values(&sums[target * stride], n_values);
          for (double &value : values)
            value /= count;
          samples[target] = to_sample(medium, values);
        }
    return samples;
  }

  bool
  Sampler::knows(const Slice &slice) const
  {
    const auto same_place = [](const Point &a, const Point &b) {
      return a[0] == b[0] && a[1] == b[1] && a[2] == b[2];
    };
    return mesh_cells == slice.cell_points &&
           std::ranges::equal(mesh_points, slice.points, same_place);
  }

  void
  Sampler::locate(const Slice &slice)
  {
    mesh_points = slice.points;
    mesh_cells  = slice.cell_points;
    hits.clear();

    const Locator       locator(slice.dimension, mesh_points, mesh_cells);
    std::vector<double> nearness(targets.size(),
                                 std::numeric_limits<double>::lowest());
    for (std::size_t target = 0; target < targets.size(); ++target)
      if (const auto location = locator.locate(targets[target]);
          location && touches(slice, *location))
        {
          hits.push_back({target, *location});
          nearness[target] = -location->distance;
        }
    comm.max(nearness);
    std::erase_if(hits, [&](const Hit &hit) {
      return -hit.location.distance < nearness[hit.target];
    });
  }
} // namespace pentaflow
