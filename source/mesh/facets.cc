#include "facets.h"

namespace pentaflow::inline mesh
{
  FacetVertices
  facet_vertices(const Mesh        &mesh,
                 const Index        cell,
                 const unsigned int opposite)
  {
    FacetVertices vertices = {{no_index, no_index, no_index, no_index}};
    for (unsigned int i = 0; i < mesh.dimension; ++i)
      vertices[i] = mesh.cell(cell)[i < opposite ? i : i + 1];
    return vertices;
  }

  std::string
  corners_to_string(const Mesh &mesh, const std::span<const Index> vertices)
  {
    std::string text;
    for (const Index v : vertices)
      if (v != no_index)
        text += (text.empty() ? "" : ", ") +
                to_string(mesh.points[v], mesh.dimension);
    return text;
  }
} // namespace pentaflow::inline mesh
