#include "neighbors.h"

#include <algorithm>

namespace pentaflow::inline slab
{
  Neighbors::Neighbors(const Mesh &mesh)
    : vertices(mesh.points.size())
  {
    for (Index c = mesh.n_cells(); c-- > 0;)
      for (const Index v : mesh.cell(c))
        for (const Index w : mesh.cell(c))
          if (w != v && std::ranges::count(vertices[v], w) == 0)
            vertices[v].push_back(w);

    for (const BoundaryFacet &facet : mesh.facets)
      for (unsigned int a = 0; a <= mesh.dimension; ++a)
        if (a != facet.opposite)
          facets[mesh.cell(facet.cell)[a]].push_back(facet);
  }
} // namespace pentaflow::inline slab
