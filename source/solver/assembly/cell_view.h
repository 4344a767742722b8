#pragma once

#include <pentaflow/element/cell_geometry.h>
#include <pentaflow/geometry/points.h>
#include <pentaflow/slab/slab.h>

#include <cmath>

namespace pentaflow::inline solver
{
  /// One cell of a slab and its lateral facets, whatever its shape.
  class CellView
  {
  public:
    CellView(const Slab &slab, const Index cell)
      : points(slab.cell(cell))
      , geometry(CellGeometry::of(slab.dimension, points.size()))
    {
      for (std::size_t a = 0; a < points.size(); ++a)
        {
          vertices[a] = slab.points[points[a]];
          nodes[a]    = slab.node_of_point[points[a]];
        }
    }

    CellGeometry::Size
    size() const
    {
      return geometry.size(vertices);
    }

    /// Between two vertices, in space.
    double
    distance(const std::size_t a, const std::size_t b) const
    {
      return spatial_distance(vertices[a], vertices[b]);
    }

    /// Lasts until the next call.
    std::span<const FacetPoint>
    facet(const unsigned int opposite)
    {
      return geometry.facet(vertices, opposite, facet_points);
    }

    Point
    position(const FacetPoint &at) const
    {
      return combine(at.values, vertices);
    }

    std::span<const Index>       points;
    const CellGeometry          &geometry;
    Matrix<most_vertices, 4>     vertices = {};
    Vector<most_vertices, Index> nodes    = {};

  private:
    std::array<FacetPoint, 6> facet_points;
  };
} // namespace pentaflow::inline solver
