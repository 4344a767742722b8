#pragma once

#include <pentaflow/base/point.h>
#include <pentaflow/base/small_matrix.h>
#include <pentaflow/geometry/coordinates.h>

#include <span>

namespace pentaflow::inline element
{
  /// A prism over a tetrahedron has the most.
  inline constexpr std::size_t most_vertices = 8;

  /// A quadrature point on a lateral facet. Vectors are laid out like a Point.
  struct FacetPoint
  {
    /// The shape functions of the whole cell.
    Vector<most_vertices>    values;
    Matrix<most_vertices, 4> gradients;

    /// The outward space-time normal times the point's share of the facet's
    /// measure.
    Point normal;
  };

  /// The geometry of single cells, for code that learns their shape only at run
  /// time.
  class CellGeometry
  {
  public:
    struct Size
    {
      double volume;

      /// sqrt(tr Gs), about the inverse of the cell's least width.
      double fineness;

      /// The same along time; zero for a steady cell.
      double fineness_in_time;
    };

    /// For cells with @p n_vertices in @p dimension of space; `dimension + 1`
    /// is a steady one.
    static const CellGeometry &
    of(unsigned int dimension, unsigned int n_vertices);

    virtual ~CellGeometry() = default;

    virtual Size
    size(std::span<const Point> vertices, Coordinates coordinates) const = 0;

    /// Fills the first of @p points for the lateral facet @p opposite a vertex,
    /// and returns those.
    virtual std::span<const FacetPoint>
    facet(std::span<const Point>     vertices,
          Coordinates                coordinates,
          unsigned int               opposite,
          std::array<FacetPoint, 6> &points) const = 0;

    /// Whether @p vertex lies on that facet.
    virtual bool
    is_on_facet(unsigned int vertex, unsigned int opposite) const = 0;
  };
} // namespace pentaflow::inline element
