#include "geometry.h"

#include <algorithm>
#include <cmath>

namespace pentaflow
{
  void
  Bounds::add(const Point &point)
  {
    for (unsigned int axis = 0; axis < point.size(); ++axis)
      {
        lower[axis] = std::min(lower[axis], point[axis]);
        upper[axis] = std::max(upper[axis], point[axis]);
      }
  }

  Bounds
  bounds_of(const std::span<const Point> points)
  {
    Bounds bounds;
    for (const Point &point : points)
      bounds.add(point);
    return bounds;
  }

  Bounds
  bounds_of(const std::span<const Point> points,
            const std::span<const Index> vertices)
  {
    Bounds bounds;
    for (const Index v : vertices)
      bounds.add(points[v]);
    return bounds;
  }

  Edges
  edges_of(const std::span<const Point> points,
           const std::span<const Index> vertices)
  {
    Edges edges = {};
    for (unsigned int i = 1; i < vertices.size(); ++i)
      for (unsigned int axis = 0; axis < 4; ++axis)
        edges[i - 1][axis] =
          points[vertices[i]][axis] - points[vertices[0]][axis];
    return edges;
  }

  double
  determinant(Edges rows, const unsigned int size)
  {
    double product = 1;
    for (unsigned int k = 0; k < size; ++k)
      {
        for (unsigned int i = k + 1; i < size; ++i)
          if (std::abs(rows[i][k]) > std::abs(rows[k][k]))
            {
              std::swap(rows[i], rows[k]);
              product = -product;
            }
        if (rows[k][k] == 0)
          return 0;
        product *= rows[k][k];
        for (unsigned int i = k + 1; i < size; ++i)
          {
            const double factor = rows[i][k] / rows[k][k];
            for (unsigned int j = k + 1; j < size; ++j)
              rows[i][j] -= factor * rows[k][j];
          }
      }
    return product;
  }

  unsigned int
  factorial(const unsigned int n)
  {
    return n < 2 ? 1 : n * factorial(n - 1);
  }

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
} // namespace pentaflow
