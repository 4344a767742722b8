#pragma once

#include <pentaflow/mesh/mesh_settings.h>

#include <array>
#include <cstdint>
#include <vector>

namespace pentaflow::inline mesh
{
  /// A place in a box, counted in edges of its finest cells.
  using LatticePoint = std::array<std::uint64_t, 3>;

  /// A cell of a box, before it is split.
  struct Cube
  {
    LatticePoint  origin;
    std::uint64_t size;
  };

  /// What one rank knows of a refined box.
  struct Forest
  {
    /// The upper corner of the box.
    LatticePoint end = {};

    /// The axes along which the refinement is balanced across the box's sides.
    std::array<bool, 3> periodic = {};

    std::vector<Cube> own;

    /// The cells of other ranks that touch ours.
    std::vector<Cube> ghosts;
  };

  /// Collective. Refines the box with deal.II, and in 2D and 3D with p4est.
  Forest
  build_forest(const MeshSettings        &settings,
               const std::array<bool, 3> &periodic,
               const Communicator        &communicator);

  /// Collective. This rank's cells of the box, split into conforming simplices.
  Mesh
  make_box_piece(const MeshSettings &settings,
                 const Communicator &communicator);
} // namespace pentaflow::inline mesh
