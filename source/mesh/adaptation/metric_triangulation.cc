#include "metric_triangulation.h"

#include <pentaflow/geometry/points.h>
#include <pentaflow/geometry/vectors.h>

#include <algorithm>
#include <numbers>

#include "mesh/facets.h"

namespace pentaflow::inline mesh
{
  MetricTriangulation::MetricTriangulation(const Mesh &whole)
    : boundary_names(whole.boundary_names)
  {
    for (const Point &point : whole.points)
      vertices.push_back({point});
    for (Index c = 0; c < whole.n_cells(); ++c)
      {
        Triangle triangle = {
          {whole.cell(c)[0], whole.cell(c)[1], whole.cell(c)[2]}};
        if (area(triangle) < 0)
          std::swap(triangle[1], triangle[2]);
        add(triangle);
      }

    std::vector<std::vector<std::uint16_t>> met(vertices.size());
    for (const BoundaryFacet &facet : whole.facets)
      {
        const std::vector<Index> ends = facet_corners(whole, facet);
        boundary_edges[std::minmax(ends[0], ends[1])] = facet.boundary;
        for (const Index v : ends)
          {
            met[v].push_back(facet.boundary);
            vertices[v].is_on_boundary = true;
            vertices[v].is_corner =
              met[v].size() != 2 || met[v][0] != met[v][1];
          }
      }
  }

  std::vector<Index>
  MetricTriangulation::breadth_first() const
  {
    std::vector<Index> order;
    std::vector<bool>  is_listed(vertices.size());
    const auto         list = [&](const Index v) {
      if (!is_listed[v] && !vertices[v].triangles.empty())
        order.push_back(v);
      is_listed[v] = true;
    };
    for (Index seed = 0, next = 0; seed < vertices.size(); ++seed)
      for (list(seed); next < order.size(); ++next)
        std::ranges::for_each(neighbors(order[next]), list);
    return order;
  }

  Mesh
  MetricTriangulation::to_mesh() const
  {
    Mesh mesh;
    mesh.dimension                 = 2;
    mesh.boundary_names            = boundary_names;
    const std::vector<Index> order = breadth_first();
    std::vector<Index>       places(vertices.size());
    for (const Index v : order)
      {
        mesh.numbers.push_back(places[v] =
                                 static_cast<Index>(mesh.points.size()));
        mesh.points.push_back(vertices[v].point);
      }
    for (const Index v : order)
      for (const Index t : vertices[v].triangles)
        if (const Triangle &triangle = triangles[t]; triangle[0] == v)
          {
            const Index cell = mesh.n_cells();
            for (std::uint16_t i = 0; i < 3; ++i)
              {
                mesh.cell_vertices.push_back(places[triangle[i]]);
                if (const Index a = triangle[(i + 1) % 3],
                    b             = triangle[(i + 2) % 3];
                    is_boundary_edge(a, b))
                  mesh.facets.push_back(
                    {cell, i, boundary_edges.at(std::minmax(a, b))});
              }
          }
    return mesh;
  }

  Index
  MetricTriangulation::n_living_vertices() const
  {
    return static_cast<Index>(
      std::ranges::count_if(vertices, [](const Vertex &vertex) {
        return !vertex.triangles.empty();
      }));
  }

  double
  MetricTriangulation::length(const Index a, const Index b) const
  {
    const Vertex &from = vertices[a], &to = vertices[b];
    const double  x = to.point[0] - from.point[0],
                 y  = to.point[1] - from.point[1];
    return (std::sqrt(from.metric.squared_length(x, y)) +
            std::sqrt(to.metric.squared_length(x, y))) /
           2;
  }

  double
  MetricTriangulation::area(const Triangle &triangle) const
  {
    const Point &a = vertices[triangle[0]].point,
                &b = vertices[triangle[1]].point,
                &c = vertices[triangle[2]].point;
    return ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 2;
  }

  double
  MetricTriangulation::quality(const Triangle &triangle) const
  {
    const Metric metric = vertices[triangle[0]].metric +
                          vertices[triangle[1]].metric +
                          vertices[triangle[2]].metric;
    double squares = 0;
    for (unsigned int i = 0; i < 3; ++i)
      {
        const Point &a = vertices[triangle[i]].point,
                    &b = vertices[triangle[(i + 1) % 3]].point;
        squares += metric.squared_length(b[0] - a[0], b[1] - a[1]);
      }
    return 4 * std::numbers::sqrt3 * area(triangle) *
           std::sqrt(metric.determinant()) / squares;
  }

  double
  MetricTriangulation::quality_at(const Index vertex) const
  {
    double worst = 1;
    for (const Index t : vertices[vertex].triangles)
      worst = std::min(worst, quality(triangles[t]));
    return worst;
  }

  double
  MetricTriangulation::angle_at(const Index vertex) const
  {
    double sum = 0;
    for (const Index t : vertices[vertex].triangles)
      {
        const auto [own, a, b] = turned(t, vertex);
        const Point &tip       = vertices[own].point;
        sum += std::atan2(2 * area(triangles[t]),
                          dot(from_to(tip, vertices[a].point),
                              from_to(tip, vertices[b].point)));
      }
    return sum;
  }

  MetricTriangulation::Triangle
  MetricTriangulation::turned(const Index triangle, const Index first) const
  {
    const auto [a, b, c] = triangles[triangle];
    return a == first ? Triangle{{a, b, c}} :
           b == first ? Triangle{{b, c, a}} :
                        Triangle{{c, a, b}};
  }

  MetricTriangulation::Indices
  MetricTriangulation::neighbors(const Index vertex) const
  {
    Indices found;
    for (const Index t : vertices[vertex].triangles)
      {
        const Triangle corners = turned(t, vertex);
        found.push_back(corners[1]);
        if (vertices[vertex].is_on_boundary &&
            left_of(vertex, corners[2]) == no_index)
          found.push_back(corners[2]);
      }
    return found;
  }

  Index
  MetricTriangulation::left_of(const Index a, const Index b) const
  {
    for (const Index t : vertices[a].triangles)
      if (turned(t, a)[1] == b)
        return t;
    return no_index;
  }

  bool
  MetricTriangulation::is_boundary_edge(const Index a, const Index b) const
  {
    return vertices[a].is_on_boundary && vertices[b].is_on_boundary &&
           boundary_edges.contains(std::minmax(a, b));
  }

  void
  MetricTriangulation::add(const Triangle &triangle)
  {
    if (spare_triangles.empty())
      {
        spare_triangles.push_back(static_cast<Index>(triangles.size()));
        triangles.emplace_back();
      }
    triangles[spare_triangles.back()] = triangle;
    for (const Index v : triangle)
      vertices[v].triangles.push_back(spare_triangles.back());
    spare_triangles.pop_back();
  }

  void
  MetricTriangulation::remove(const Index triangle)
  {
    for (const Index v : triangles[triangle])
      {
        Indices &list = vertices[v].triangles;
        list.erase(std::find(list.begin(), list.end(), triangle));
      }
    triangles[triangle].fill(no_index);
    spare_triangles.push_back(triangle);
  }

  Index
  MetricTriangulation::split(const Index  a,
                             const Index  b,
                             const double fraction)
  {
    const auto middle = static_cast<Index>(vertices.size());
    vertices.push_back(
      {between(vertices[a].point, vertices[b].point, fraction)});
    vertices[middle].set_metric((1 - fraction) * vertices[a].logarithm +
                                fraction * vertices[b].logarithm);
    if (is_boundary_edge(a, b))
      {
        boundary_edges[{a, middle}] = boundary_edges[{b, middle}] =
          boundary_edges.extract(std::minmax(a, b)).mapped();
        vertices[middle].is_on_boundary = true;
      }
    for (const auto &[from, to] : {std::pair(a, b), std::pair(b, a)})
      if (const Index t = left_of(from, to); t != no_index)
        {
          const Index apex = turned(t, from)[2];
          remove(t);
          add({{from, middle, apex}});
          add({{middle, to, apex}});
        }
    return middle;
  }

  void
  MetricTriangulation::collapse(const Index removed, const Index kept)
  {
    if (vertices[removed].is_on_boundary)
      for (const Index other : neighbors(removed))
        if (const auto edge =
              boundary_edges.extract(std::minmax(removed, other));
            edge && other != kept)
          boundary_edges[std::minmax(kept, other)] = edge.mapped();
    for (const Index t : Indices(vertices[removed].triangles))
      {
        const Triangle corners = turned(t, removed);
        remove(t);
        if (corners[1] != kept && corners[2] != kept)
          add({{kept, corners[1], corners[2]}});
      }
  }

  void
  MetricTriangulation::swap(const Index a, const Index b)
  {
    const Index left = left_of(a, b), right = left_of(b, a);
    const Index c = turned(left, a)[2], d = turned(right, b)[2];
    remove(left);
    remove(right);
    add({{a, d, c}});
    add({{b, c, d}});
  }
} // namespace pentaflow::inline mesh
