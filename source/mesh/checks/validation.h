#pragma once

#include <pentaflow/mesh/mesh.h>

#include <cstdint>
#include <map>
#include <span>
#include <vector>

#include "mesh/element_mesh.h"
#include "mesh/facets.h"

namespace pentaflow::inline mesh
{
  /// A simplex that a file puts on a boundary.
  struct NamedFace
  {
    FacetVertices vertices;
    std::uint16_t boundary;

    /// The range of cells that has the one whose side it names. It is empty if
    /// the file does not tell.
    Index first_cell = 0, end_cell = 0;
  };

  /// Boundary facets that no face names, by their sorted vertices.
  using UnnamedFacets = std::map<FacetVertices, BoundaryFacet>;

  /**
   * Gmsh's transfinite meshes may cut a quadrilateral on the boundary along one
   * diagonal and the tetrahedra behind it along the other. Where two @p strays
   * and two @p unnamed facets are such halves, the latter join the @p facets.
   */
  void
  mend_crossed_diagonals(std::vector<NamedFace>     &strays,
                         UnnamedFacets              &unnamed,
                         std::vector<BoundaryFacet> &facets);

  /// Refuses coordinates that are not finite.
  void
  check_points(std::span<const Point> points, unsigned int dimension);

  /// The centres of those boundary @p facets that have a cell on their outer
  /// side too, as where two halves of a mesh were never merged.
  std::vector<Point>
  find_seams(const Mesh &mesh, std::span<const BoundaryFacet> facets);

  /// Refuses flat cells. Tells of each cell whether its determinant is
  /// negative.
  std::vector<bool>
  check_cells(const Mesh &mesh);

  /**
   * Fills `mesh.facets` from the @p faces and drops the names left without one.
   * A face inside the domain gives a facet on either side if it is one of the
   * @p source's walls, and is ignored if not.
   * Refuses cells that do not fit together, and boundary facets that do not
   * have exactly one name, as far as the @p source asks for it. @p inverted
   * comes from check_cells().
   */
  void
  find_boundary(Mesh                      &mesh,
                std::span<const NamedFace> faces,
                const std::vector<bool>   &inverted,
                const Notes               &notes,
                const ElementMesh         &source);
} // namespace pentaflow::inline mesh
