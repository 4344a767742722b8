#pragma once

#include <pentaflow/geometry/locator.h>
#include <pentaflow/physics/sampling.h>
#include <pentaflow/slab/slice.h>

#include <optional>
#include <span>
#include <vector>

namespace pentaflow::inline postprocess
{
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

    /// Collective. Whether each point lies in the gas of a @p slice.
    std::vector<bool>
    finds(const Slice &slice);

  private:
    /// A target in one of this rank's cells.
    struct Hit
    {
      std::size_t       target;
      Locator::Location location;
    };

    void
    locate(const Slice &slice);

    std::vector<Point> targets;
    Gas                medium;
    Communicator       comm;

    MeshChangeDetector last_mesh;

    /// The targets to which no other rank has a nearer cell.
    std::vector<Hit> hits;
  };
} // namespace pentaflow::inline postprocess
