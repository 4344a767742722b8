#include <pentaflow/base/error.h>
#include <pentaflow/slab/gather_mesh.h>

#include <algorithm>
#include <utility>

#include "slab/keys.h"

namespace pentaflow::inline slab
{
  namespace
  {
    constexpr std::uint16_t no_boundary = Mesh::bottom - 1;

    struct NamedPoint
    {
      NodeKey key;
      Point   point;
    };

    struct NamedCell
    {
      std::array<NodeKey, 5> keys = {};

      /// Of the facet opposite each corner.
      std::array<std::uint16_t, 5> boundaries = {};
    };

    std::vector<NamedPoint>
    own_points(const Slab &slab)
    {
      std::vector<NamedPoint> points;
      for (Index p = 0; p < slab.points.size(); ++p)
        if (owns_point(slab, p))
          {
            Point point           = slab.points[p];
            point[slab.dimension] = std::exchange(point[time_axis], 0);
            points.push_back({slab.keys[p], point});
          }
      return points;
    }

    /// The level that the facet opposite a corner lies in, if any.
    std::uint16_t
    level_of_facet(const Slab &slab, const Index cell, const Index opposite)
    {
      const auto lies_at = [&](const double time) {
        return std::ranges::all_of(slab.cell(cell), [&](const Index p) {
          return p == opposite || slab.points[p][time_axis] == time;
        });
      };
      if (lies_at(slab.start_time))
        return Mesh::bottom;
      return lies_at(slab.end_time) ? Mesh::top : no_boundary;
    }

    std::vector<NamedCell>
    own_cells(const Slab &slab)
    {
      std::vector<NamedCell> cells;
      std::vector<Index>     positions(slab.n_cells());
      for (Index c = 0; c < slab.n_cells(); ++c)
        if (slab.cell_is_owned[c])
          {
            positions[c]    = static_cast<Index>(cells.size());
            NamedCell &cell = cells.emplace_back();
            for (unsigned int i = 0; i < slab.points_per_cell(); ++i)
              {
                cell.keys[i]       = slab.keys[slab.cell(c)[i]];
                cell.boundaries[i] = level_of_facet(slab, c, slab.cell(c)[i]);
              }
          }
      for (const auto [cell, opposite, boundary] : slab.lateral_facets)
        if (slab.cell_is_owned[cell])
          cells[positions[cell]].boundaries[opposite] = boundary;
      return cells;
    }
  } // namespace

  Mesh
  gather_whole_mesh(const Slab &slab, const Communicator &communicator)
  {
    if (slab.cell_type != Slab::Cells::simplices)
      throw input_error("Only a slab of simplices is a space-time mesh. Set "
                        "Time/Method to SST or UST.");

    auto points = communicator.gather(own_points(slab));
    auto cells  = communicator.gather(own_cells(slab));
    std::ranges::sort(points, {}, &NamedPoint::key);
    std::ranges::sort(cells, {}, &NamedCell::keys);

    Mesh mesh;
    mesh.dimension      = slab.dimension + 1;
    mesh.space_time     = true;
    mesh.boundary_names = slab.boundary_names;
    std::vector<NodeKey> keys;
    for (const NamedPoint &named : points)
      {
        keys.push_back(named.key);
        mesh.numbers.push_back(mesh.points.size());
        mesh.points.push_back(named.point);
      }
    const KeyDirectory directory(keys);
    for (Index c = 0; c < cells.size(); ++c)
      for (unsigned int i = 0; i <= mesh.dimension; ++i)
        {
          mesh.cell_vertices.push_back(directory.find(cells[c].keys[i]));
          if (cells[c].boundaries[i] != no_boundary)
            mesh.facets.push_back(
              {c, static_cast<std::uint16_t>(i), cells[c].boundaries[i]});
        }
    return mesh;
  }
} // namespace pentaflow::inline slab
