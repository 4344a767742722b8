#pragma once

#include <pentaflow/mesh/mesh.h>

#include <array>
#include <limits>
#include <span>
#include <string>

namespace pentaflow
{
  /// Empty until a point is added.
  struct Bounds
  {
    static constexpr double far = std::numeric_limits<double>::max();

    Point lower = {{far, far, far, far}};
    Point upper = {{-far, -far, -far, -far}};

    void
    add(const Point &point);

    double
    extent(const unsigned int axis) const
    {
      return upper[axis] - lower[axis];
    }
  };

  Bounds
  bounds_of(std::span<const Point> points);

  Bounds
  bounds_of(std::span<const Point> points, std::span<const Index> vertices);

  /// Up to four vectors, as the rows of a matrix.
  using Edges = std::array<Point, 4>;

  /// From the first of @p vertices to the others.
  Edges
  edges_of(std::span<const Point> points, std::span<const Index> vertices);

  /// Of the first @p size rows and columns.
  double
  determinant(Edges rows, unsigned int size);

  unsigned int
  factorial(unsigned int n);

  /// The vertices of a facet, followed by no_index.
  using FacetVertices = std::array<Index, 4>;

  /// In the order of the cell.
  FacetVertices
  facet_vertices(const Mesh &mesh, Index cell, unsigned int opposite);

  /// The corners, as "(0, 0), (1, 0)", for messages. no_index ends the list.
  std::string
  corners_to_string(const Mesh &mesh, std::span<const Index> vertices);
} // namespace pentaflow
