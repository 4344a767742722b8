#pragma once

#include <pentaflow/base/parameters.h>
#include <pentaflow/mesh/mesh.h>

#include <array>

namespace pentaflow::inline cases
{
  /**
   * The gas between a piston with two rings and its liner. The axis is z, with
   * the crankcase at z = 0. The upper ring's gap lies towards +x, the lower's
   * towards -x.
   */
  struct RingPackGeometry
  {
    enum class Ring
    {
      upper,
      lower
    };

    double bore        = 0;
    double clearance   = 0;
    double ring_height = 0;
    double gap_width   = 0;

    /// From the top down.
    std::array<double, 3> land_heights = {};

    double
    underside(Ring ring) const;

    /// Along the middle of the clearance, from the middle of a ring's gap.
    double
    arc_from_gap(const Point &point, Ring ring) const;

    /// Graded tetrahedra. Their number grows as the cube of @p resolution.
    Mesh
    make_mesh(double resolution) const;
  };

  RingPackGeometry
  read_ring_pack_geometry(const Section &section);
} // namespace pentaflow::inline cases
