#pragma once

#include <pentaflow/geometry/metric.h>
#include <pentaflow/mesh/mesh.h>

#include <boost/container/small_vector.hpp>

#include <map>

namespace pentaflow::inline mesh
{
  /// Triangles that can be changed one by one, and are measured in a metric.
  class MetricTriangulation
  {
  public:
    /// Counterclockwise.
    using Triangle = std::array<Index, 3>;
    using Indices  = boost::container::small_vector<Index, 10>;

    struct Vertex
    {
      void
      set_metric(const Metric &its_logarithm)
      {
        logarithm = its_logarithm;
        metric    = logarithm.exponential();
      }

      Point  point     = {};
      Metric metric    = {};
      Metric logarithm = {};

      /// Empty once it is removed.
      Indices triangles = {};

      bool is_on_boundary = false;
      bool is_corner      = false;
    };

    /// Vertices where boundaries meet are corners.
    explicit MetricTriangulation(const Mesh &whole);

    Mesh
    to_mesh() const;

    Index
    n_living_vertices() const;

    /// In the metric.
    double
    length(Index a, Index b) const;

    /// Negative if it is inverted.
    double
    area(const Triangle &triangle) const;

    /// In the metric: 1 if it is equilateral, and negative if it is inverted.
    double
    quality(const Triangle &triangle) const;

    /// That of the worst at a vertex.
    double
    quality_at(Index vertex) const;

    /// The sum of those of its triangles.
    double
    angle_at(Index vertex) const;

    Indices
    neighbors(Index vertex) const;

    /// The triangle that has the edge from @p a to @p b counterclockwise, or
    /// no_index.
    Index
    left_of(Index a, Index b) const;

    /// Its corners, from the @p first on.
    Triangle
    turned(Index triangle, Index first) const;

    bool
    is_boundary_edge(Index a, Index b) const;

    /// Returns the new vertex, at a @p fraction of the way from @p a to @p b.
    Index
    split(Index a, Index b, double fraction);

    /// Merges a vertex into a neighbour, which stays in its place.
    void
    collapse(Index removed, Index kept);

    /// Replaces an inner edge by the other diagonal of its two triangles.
    void
    swap(Index a, Index b);

    std::vector<Vertex>   vertices;
    std::vector<Triangle> triangles;

  private:
    /// The living vertices, in an order that keeps neighbours near in memory.
    std::vector<Index>
    breadth_first() const;

    void
    add(const Triangle &triangle);

    void
    remove(Index triangle);

    std::vector<Index>                               spare_triangles;
    std::map<std::pair<Index, Index>, std::uint16_t> boundary_edges;
    std::vector<std::string>                         boundary_names;
  };
} // namespace pentaflow::inline mesh
