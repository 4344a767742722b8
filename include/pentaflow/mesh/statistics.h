#pragma once

#include <pentaflow/base/communicator.h>
#include <pentaflow/mesh/mesh.h>

#include <cstdint>
#include <string>
#include <vector>

namespace pentaflow::inline mesh
{
  /// The size and quality of a mesh, over all ranks.
  struct MeshStatistics
  {
    struct Boundary
    {
      std::string   name;
      std::uint64_t n_facets = 0;

      /// In a space-time mesh, the measure in space integrated over time.
      double measure = 0;
    };

    unsigned int  dimension  = 0;
    std::uint64_t n_vertices = 0;
    std::uint64_t n_cells    = 0;
    double        volume     = 0;

    Point lower_corner = {};
    Point upper_corner = {};

    /**
     * The mean ratio: 1 for a regular simplex, 0 for a flat one. Time counts in
     * the unit that makes the average cell as long as it is wide.
     */
    double smallest_quality = 0;
    double mean_quality     = 0;

    std::vector<Boundary> boundaries;
  };

  /// Collective. @p mesh is this rank's share.
  MeshStatistics
  mesh_statistics(const Mesh &mesh, const Communicator &communicator);

  using pentaflow::to_string;

  /// Several lines for the user, each with its newline.
  std::string
  to_string(const MeshStatistics &statistics);
} // namespace pentaflow::inline mesh
