#pragma once

#include <pentaflow/output/final_state.h>
#include <pentaflow/physics/sampling.h>
#include <pentaflow/slab/locator.h>
#include <pentaflow/slab/slice.h>

#include <optional>
#include <span>
#include <vector>

namespace pentaflow
{
  /// (p, u, T) in its first `dimension + 2` entries.
  using Primitives = std::array<double, 5>;

  /// The sum of the @p values at some @p points, by their @p weights.
  Primitives
  combine(const std::vector<double>   &values,
          unsigned int                 dimension,
          std::span<const Index>       points,
          const std::array<double, 4> &weights);

  /// Evaluates states at fixed points, which it seeks anew only when the mesh
  /// differs from the last state's.
  class Sampler
  {
  public:
    Sampler(std::vector<Point>  points,
            const Gas          &gas,
            const Communicator &communicator);

    const std::vector<Point> &
    points() const
    {
      return targets;
    }

    /// Collective, with the same result on all ranks. Nothing for a point
    /// outside the gas.
    std::vector<std::optional<Sample>>
    sample(const Snapshot &state);

  private:
    struct Hit
    {
      std::size_t       target;
      Locator::Location location;
    };

    bool
    knows(const Slice &slice) const;
    void
    locate(const Slice &slice);

    std::vector<Point> targets;
    Gas                medium;
    Communicator       comm;

    std::vector<Point> mesh_points;
    std::vector<Index> mesh_cells;

    /// The targets to which no other rank has a nearer cell.
    std::vector<Hit> hits;
  };
} // namespace pentaflow
