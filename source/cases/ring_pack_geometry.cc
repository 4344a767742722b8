#include "ring_pack_geometry.h"

#include <pentaflow/mesh/grid.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "grading.h"

namespace pentaflow::inline cases
{
  namespace
  {
    using std::numbers::pi;
    using Ring = RingPackGeometry::Ring;
    using From = GridLines::From;

    /// The grid's coordinates, all of them lengths.
    constexpr unsigned int radial = 0, around = 1, axial = 2;

    double
    mean_radius(const RingPackGeometry &pack)
    {
      return (pack.bore - pack.clearance) / 2;
    }

    std::vector<std::vector<double>>
    grid_lines(const RingPackGeometry &pack, const double resolution)
    {
      const auto cells = [&](const double usual, const double fewest) {
        return static_cast<unsigned int>(
          std::max(std::round(usual * resolution), fewest));
      };
      // With fewer cells across a gap, its walls' cells would throttle it.
      const unsigned int across = cells(6, 4);
      const double       gap    = pack.gap_width;

      GridLines r(pack.bore / 2 - pack.clearance);
      r.extend(pack.bore / 2,
               across,
               {pack.clearance / 8, pack.clearance},
               From::both);

      const double half_turn = pi * mean_radius(pack);
      GridLines    s(-gap / 2);
      for (const double middle : {0.0, half_turn})
        {
          s.extend(middle + gap / 2, across, {gap / 8, gap}, From::both);
          s.extend(middle + half_turn - gap / 2,
                   cells(88, 8),
                   {gap, half_turn},
                   From::both);
        }

      const Grading from_ring{gap, 20 * gap}, in_ring{gap, 4 * gap};
      const double  lower = pack.underside(Ring::lower);
      const double  upper = pack.underside(Ring::upper);
      GridLines     z(0);
      z.extend(lower, cells(16, 2), from_ring, From::end);
      z.extend(lower + pack.ring_height, cells(10, 2), in_ring, From::both);
      z.extend(upper, cells(32, 3), from_ring, From::both);
      z.extend(upper + pack.ring_height, cells(10, 2), in_ring, From::both);
      z.extend(upper + pack.ring_height + pack.land_heights[0],
               cells(18, 2),
               from_ring,
               From::start);
      return {r.positions, s.positions, z.positions};
    }
  } // namespace

  double
  RingPackGeometry::underside(const Ring ring) const
  {
    return land_heights[2] +
           (ring == Ring::upper ? ring_height + land_heights[1] : 0);
  }

  double
  RingPackGeometry::arc_from_gap(const Point &point, const Ring ring) const
  {
    const double towards_gap = ring == Ring::upper ? point[0] : -point[0];
    return mean_radius(*this) * std::abs(std::atan2(point[1], towards_gap));
  }

  Mesh
  RingPackGeometry::make_mesh(const double resolution) const
  {
    const auto bend = [&](const Point &p) {
      const double angle = p[around] / mean_radius(*this);
      return Point{{p[radial] * std::cos(angle),
                    p[radial] * std::sin(angle),
                    p[axial],
                    0}};
    };
    const auto in_ring = [&](const Point &centre, const Ring ring) {
      const double above = centre[axial] - underside(ring);
      return above > 0 && above < ring_height &&
             arc_from_gap(bend(centre), ring) > gap_width / 2;
    };
    const auto is_gas = [&](const Point &centre) {
      return !in_ring(centre, Ring::upper) && !in_ring(centre, Ring::lower);
    };
    const auto boundary = [&](const Point       &centre,
                              const unsigned int axis,
                              const bool         upper_side) {
      if (axis == radial && upper_side)
        return "liner";
      if (axis == axial && centre[axial] < land_heights[2] / 2)
        return "crankcase";
      if (axis == axial && centre[axial] > underside(Ring::upper) +
                                             ring_height + land_heights[0] / 2)
        return "chamber";
      return "piston";
    };

    Mesh mesh =
      make_grid(grid_lines(*this, resolution), boundary, is_gas, around);
    std::ranges::transform(mesh.points, mesh.points.begin(), bend);
    return mesh;
  }

  RingPackGeometry
  read_ring_pack_geometry(const Section &section)
  {
    const auto bore = section.declare(
      "Bore", "0.1", Pattern::positive_real, "The liner's diameter.");
    const auto clearance = section.declare("Clearance",
                                           "0.3e-3",
                                           Pattern::positive_real,
                                           "Between the lands and the liner.");
    const auto lands =
      section.declare("Land heights",
                      "6e-3, 4e-3, 3e-3",
                      Pattern::reals,
                      "Of the three lands, from the top down.");
    const auto ring = section.declare(
      "Ring height", "1.2e-3", Pattern::positive_real, "Of each ring.");
    const auto gap =
      section.declare("Gap width",
                      "0.2e-3",
                      Pattern::positive_real,
                      "Of each ring's end gap. Elsewhere the rings seal.");

    RingPackGeometry pack{
      bore.real(), clearance.real(), ring.real(), gap.real(), {}};
    const std::vector<double> heights = lands.reals();
    if (heights.size() != 3 || std::ranges::min(heights) <= 0)
      lands.refuse("Give three positive heights.");
    std::ranges::copy(heights, pack.land_heights.begin());
    if (pack.clearance > pack.bore / 4)
      clearance.refuse("It must be below a quarter of the bore.");
    if (pack.gap_width > pack.bore / 4)
      gap.refuse("It must be below a quarter of the bore.");
    return pack;
  }
} // namespace pentaflow::inline cases
