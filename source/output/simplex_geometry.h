#pragma once

#include <pentaflow/base/point.h>

#include <array>
#include <span>
#include <vector>

namespace pentaflow
{
  using Vector3 = std::array<double, 3>;

  /// The corners of a simplex in space; those beyond its dimension are unused.
  using Corners = std::array<Point, 4>;

  /// Item @p item of an array in which each has @p stride entries.
  template <typename T>
  std::span<const T>
  entries_of(const std::vector<T> &all,
             const std::size_t     item,
             const unsigned int    stride)
  {
    return std::span(all).subspan(item * stride, stride);
  }

  Corners
  corners_of(std::span<const Point> points, std::span<const Index> vertices);

  double
  dot(const Vector3 &a, const Vector3 &b);

  /// Of a cell of @p dimension; negative if its orientation is.
  double
  signed_volume(unsigned int dimension, const Corners &cell);

  /// A normal of a face in a space of @p dimension, as long as the face is
  /// large. It may point either way.
  Vector3
  area_vector(unsigned int dimension, const Corners &face);

  struct QuadraturePoint
  {
    std::array<double, 4> barycentric;
    double                weight;
  };

  /// Exact for degree 4, for @p dimension 0 to 3. The weights are positive and
  /// add up to 1, and the order of the vertices does not matter.
  std::vector<QuadraturePoint>
  simplex_quadrature(unsigned int dimension);
} // namespace pentaflow
