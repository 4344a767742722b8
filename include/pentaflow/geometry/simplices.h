#pragma once

#include <pentaflow/base/small_matrix.h>
#include <pentaflow/geometry/points.h>

#include <cassert>
#include <span>

// A simplex is a list of its corners, which are places in a list of points.

namespace pentaflow::inline geometry
{
  /// The weights of the corners of a simplex of space. Spare ones are zero.
  using Barycentric = std::array<double, 4>;

  /// Up to four vectors, as the rows of a matrix.
  using Edges = std::array<Point, 4>;

  /// Item number @p item of a list in which each has @p stride entries, such as
  /// the corners of a cell or the values at a point.
  template <typename List>
  auto
  entries_of(const List &all, const std::size_t item, const unsigned int stride)
  {
    assert((item + 1) * stride <= all.size());
    return std::span(all).subspan(item * stride, stride);
  }

  constexpr unsigned int
  factorial(const unsigned int n)
  {
    return n < 2 ? 1 : n * factorial(n - 1);
  }

  Point
  centroid(std::span<const Point> points, std::span<const Index> corners);

  /// From the first of the @p corners to the others.
  Edges
  edges_of(std::span<const Point> points, std::span<const Index> corners);

  /// Of the first @p size rows and columns.
  double
  leading_determinant(const Edges &rows, unsigned int size);

  /**
   * The determinant of the edges from a simplex's first corner: its signed
   * volume, times the factorial of their number. It is a simplex of space if it
   * has `dimension + 1` corners, and of space and time if it has one more.
   */
  double
  edge_determinant(unsigned int           dimension,
                   std::span<const Point> points,
                   std::span<const Index> corners);

  /// Of a simplex of space.
  double
  volume_of(std::span<const Point> points, std::span<const Index> corners);

  /// A normal of a facet, as long as the facet is large. It may point either
  /// way. The space has as many dimensions as the facet has @p corners.
  Point
  area_vector(std::span<const Point> points, std::span<const Index> corners);

  /// Adds the sum of the @p values at the @p corners, by their @p weights, to
  /// @p sum. Each point has as many values as that.
  void
  add_interpolated(std::span<double>       sum,
                   std::span<const double> values,
                   std::span<const Index>  corners,
                   const Barycentric      &weights);

  /// The place that has these @p weights.
  Point
  place_in(std::span<const Point> points,
           std::span<const Index> corners,
           const Barycentric     &weights);
} // namespace pentaflow::inline geometry
