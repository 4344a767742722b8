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

  std::vector<Index>
  facet_corners(const Mesh &mesh, const BoundaryFacet &facet)
  {
    const FacetVertices all = facet_vertices(mesh, facet.cell, facet.opposite);
    return {all.begin(), all.begin() + mesh.dimension};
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

  void
  keep_boundaries(Mesh &mesh, const std::vector<bool> &is_kept)
  {
    std::vector<std::string>   names;
    std::vector<std::uint16_t> places;
    for (std::size_t b = 0; b < is_kept.size(); ++b)
      {
        places.push_back(static_cast<std::uint16_t>(names.size()));
        if (is_kept[b])
          names.push_back(mesh.boundary_names[b]);
      }
    mesh.boundary_names = std::move(names);
    for (BoundaryFacet &facet : mesh.facets)
      if (facet.boundary < Mesh::bottom)
        facet.boundary = places[facet.boundary];
  }
} // namespace pentaflow::inline mesh
