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

  /// The corners, as "(0, 0), (1, 0)", for messages. no_index ends the list.
  std::string
  corners_to_string(const Mesh &mesh, std::span<const Index> vertices);
} // namespace pentaflow::inline mesh
