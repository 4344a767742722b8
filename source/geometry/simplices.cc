#include <pentaflow/geometry/simplices.h>

namespace pentaflow::inline geometry
{
  namespace
  {
    template <std::size_t size>
    Matrix<size, size>
    leading_block(const Edges &rows)
    {
      Matrix<size, size> block;
      for (std::size_t i = 0; i < size; ++i)
        for (std::size_t j = 0; j < size; ++j)
          block[i][j] = rows[i][j];
      return block;
    }
  } // namespace

  Point
  centroid(const std::span<const Point> points,
           const std::span<const Index> corners)
  {
    Point center = {};
    for (const Index corner : corners)
      for (unsigned int i = 0; i < center.size(); ++i)
        center[i] += points[corner][i] / static_cast<double>(corners.size());
    return center;
  }

  Edges
  edges_of(const std::span<const Point> points,
           const std::span<const Index> corners)
  {
    Edges edges = {};
    assert(corners.size() <= edges.size() + 1);
    for (unsigned int i = 1; i < corners.size(); ++i)
      for (unsigned int axis = 0; axis <= time_axis; ++axis)
        edges[i - 1][axis] =
          points[corners[i]][axis] - points[corners[0]][axis];
    return edges;
  }

  double
  leading_determinant(const Edges &rows, const unsigned int size)
  {
    assert(size <= rows.size());
    switch (size)
      {
        case 0:
          return 1;
        case 1:
          return rows[0][0];
        case 2:
          return determinant(leading_block<2>(rows));
        case 3:
          return determinant(leading_block<3>(rows));
        default:
          return determinant(rows);
      }
  }

  double
  edge_determinant(const unsigned int           dimension,
                   const std::span<const Point> points,
                   const std::span<const Index> corners)
  {
    assert(corners.size() == dimension + 1 || corners.size() == dimension + 2);
    Edges edges = edges_of(points, corners);
    if (corners.size() > dimension + 1)
      for (Point &edge : edges)
        edge[dimension] = edge[time_axis];
    return leading_determinant(edges, corners.size() - 1);
  }

  double
  volume_of(const std::span<const Point> points,
            const std::span<const Index> corners)
  {
    const unsigned int dimension = corners.size() - 1;
    return std::abs(edge_determinant(dimension, points, corners)) /
           factorial(dimension);
  }

  Point
  area_vector(const std::span<const Point> points,
              const std::span<const Index> corners)
  {
    const unsigned int n_edges = corners.size() - 1;
    Edges              edges   = edges_of(points, corners);
    Point              normal  = {};
    for (unsigned int axis = 0; axis <= n_edges; ++axis)
      {
        edges[n_edges]       = {};
        edges[n_edges][axis] = 1;
        normal[axis] =
          leading_determinant(edges, n_edges + 1) / factorial(n_edges);
      }
    return normal;
  }

  void
  add_interpolated(const std::span<double>       sum,
                   const std::span<const double> values,
                   const std::span<const Index>  corners,
                   const Barycentric            &weights)
  {
    assert(corners.size() <= weights.size());
    for (std::size_t a = 0; a < corners.size(); ++a)
      for (std::size_t  i = 0;
           const double value : entries_of(values, corners[a], sum.size()))
        sum[i++] += weights[a] * value;
  }

  Point
  place_in(const std::span<const Point> points,
           const std::span<const Index> corners,
           const Barycentric           &weights)
  {
    Point place = {};
    for (std::size_t a = 0; a < corners.size(); ++a)
      add(place, weights[a], points[corners[a]]);
    place[time_axis] = points[corners[0]][time_axis];
    return place;
  }
} // namespace pentaflow::inline geometry
