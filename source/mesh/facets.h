#pragma once

#include <pentaflow/mesh/mesh.h>

#include <array>
#include <span>
#include <string>

namespace pentaflow::inline mesh
{


  /// The vertices of a facet, followed by no_index.
  using FacetVertices = std::array<Index, 4>;

  /// In the order of the cell.
  FacetVertices
  facet_vertices(const Mesh &mesh, Index cell, unsigned int opposite);

  /// The same without no_index.
  std::vector<Index>
  facet_corners(const Mesh &mesh, const BoundaryFacet &facet);

  /// The corners, as "(0, 0), (1, 0)", for messages. no_index ends the list.
  std::string
  corners_to_string(const Mesh &mesh, std::span<const Index> vertices);

  /// Drops the names of the other boundaries, which must have no facets.
  void
  keep_boundaries(Mesh &mesh, const std::vector<bool> &is_kept);
} // namespace pentaflow::inline mesh
