#pragma once

#include <pentaflow/mesh/boundary_names.h>
#include <pentaflow/physics/surface_row.h>
#include <pentaflow/solver/march.h>

#include <string>
#include <vector>

namespace pentaflow::inline postprocess
{
  /// A row of `surfaces.csv`.
  struct WallRow : SurfaceRow
  {
    /// As in SurfaceValues.
    double temperature = 0;
    double y_plus      = 0;
  };

  /// What passes the boundaries of a solved slab, on its slices. All functions
  /// are collective.
  class BoundaryFlows
  {
  public:
    explicit BoundaryFlows(const SolvedSlab &solved);

    /// Through each boundary, at the time of the @p slice.
    std::vector<Flow>
    integrate(const Slice &slice);

    /// On the root alone, sorted by their coordinates.
    std::vector<WallRow>
    rows(const Snapshot &state, unsigned int boundary);

  private:
    /// Per unit area, at each point of the slice.
    std::vector<Flow>
    densities_on(const Slice &slice, unsigned int boundary);

    const SolvedSlab   &result;
    const Communicator &comm;
  };
} // namespace pentaflow::inline postprocess
