#include "neighbors.h"

#include <numeric>
#include <utility>

namespace pentaflow::inline slab
{
  Neighbors::Neighbors(const Mesh &mesh)
    : starts(mesh.points.size() + 1, 0)
  {
    std::vector<std::size_t> first_cell(mesh.points.size() + 1, 0);
    for (const Index v : mesh.cell_vertices)
      ++first_cell[v];
    std::partial_sum(first_cell.begin(), first_cell.end(), first_cell.begin());
    std::vector<Index> cells(mesh.cell_vertices.size());
    for (Index c = 0; c < mesh.n_cells(); ++c)
      for (const Index v : mesh.cell(c))
        cells[--first_cell[v]] = c;

    std::vector<Index> last_seen_by(mesh.points.size(), no_index);
    for (Index v = 0; v < mesh.points.size(); ++v)
      {
        for (std::size_t i = first_cell[v]; i < first_cell[v + 1]; ++i)
          for (const Index w : mesh.cell(cells[i]))
            if (w != v && std::exchange(last_seen_by[w], v) != v)
              vertices.push_back(w);
        starts[v + 1] = vertices.size();
      }

    for (const BoundaryFacet &facet : mesh.facets)
      for (unsigned int a = 0; a <= mesh.dimension; ++a)
        if (a != facet.opposite)
          facets[mesh.cell(facet.cell)[a]].push_back(facet);
  }
} // namespace pentaflow::inline slab
