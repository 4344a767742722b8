#include <pentaflow/geometry/locator.h>

#include "validation.h"

namespace pentaflow::inline mesh
{
  std::vector<Point>
  find_seams(const Mesh &mesh, const std::span<const BoundaryFacet> facets)
  {
    if (mesh.dimension > 3)
      return {};
    std::vector<Index> outer_cells;
    for (const BoundaryFacet &facet : facets)
      for (const Index v : mesh.cell(facet.cell))
        outer_cells.push_back(v);
    const Locator locator(mesh.dimension, mesh.points, outer_cells);

    std::vector<Point> centres;
    for (const BoundaryFacet &facet : facets)
      {
        const Point  centre = centroid(mesh.points, facet_corners(mesh, facet));
        const Point &inner = mesh.points[mesh.cell(facet.cell)[facet.opposite]];
        Point        beyond = centre;
        for (unsigned int axis = 0; axis < mesh.dimension; ++axis)
          beyond[axis] += 1e-4 * (centre[axis] - inner[axis]);
        if (const auto place = locator.locate(beyond);
            place->distance == 0 && facets[place->cell].cell != facet.cell)
          centres.push_back(centre);
      }
    return centres;
  }
} // namespace pentaflow::inline mesh
