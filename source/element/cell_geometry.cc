#include <pentaflow/element/cell_geometry.h>
#include <pentaflow/element/shapes.h>
#include <pentaflow/geometry/coordinates.h>

#include <cassert>

namespace pentaflow::inline element
{
  namespace
  {
    /// The barycentric coordinates, in an n-simplex, of a quadrature point of
    /// one of its facets.
    template <std::size_t n>
    Vector<n + 1>
    point_on_facet(const std::size_t opposite, const std::size_t q)
    {
      const auto    within = simplex_point<n - 1>(q);
      Vector<n + 1> L      = {};
      for (std::size_t a = 0; a < n; ++a)
        L[a < opposite ? a : a + 1] = within[a];
      return L;
    }

    template <typename Shape>
    class ShapeGeometry : public CellGeometry
    {
    public:
      Size
      size(const std::span<const Point> vertices,
           const Coordinates            coordinates) const override
      {
        const auto X     = on_axes(vertices);
        const auto local = Shape::geometry(X, 0);
        return {
          local.volume *
            coordinate_weight(coordinates, combine(Shape::center_values(0), X)),
          std::sqrt(trace<dim>(local.metric)),
          axes > dim ? std::sqrt(local.metric.back().back()) : 0};
      }

      // The facet of an n-simplex opposite vertex j has the normal -n |cell|
      // grad L_j, and its n quadrature points share that equally.
      std::span<const FacetPoint>
      facet(const std::span<const Point> vertices,
            const Coordinates            coordinates,
            const unsigned int           opposite,
            std::array<FacetPoint, 6>   &points) const override
      {
        const auto  X     = on_axes(vertices);
        std::size_t count = 0;
        if constexpr (is_prism)
          for (std::size_t level = 0; level < 2; ++level)
            for (std::size_t q = 0; q < dim; ++q)
              {
                const auto   L      = point_on_facet<dim>(opposite, q);
                const double theta  = Shape::gauss_point(level);
                const auto   local  = Shape::geometry(X, L, theta);
                auto         grad_L = local.gradients[opposite];
                add(grad_L, local.gradients[dim + 1 + opposite]);
                points[count++] = facet_point(coordinates,
                                              X,
                                              Shape::values(L, theta),
                                              local,
                                              -local.volume / 2,
                                              grad_L);
              }
        else
          {
            const auto local = Shape::geometry(X, 0);
            for (std::size_t q = 0; q < axes; ++q)
              points[count++] = facet_point(coordinates,
                                            X,
                                            point_on_facet<axes>(opposite, q),
                                            local,
                                            -local.volume,
                                            local.gradients[opposite]);
          }
        return std::span(points).first(count);
      }

      bool
      is_on_facet(const unsigned int vertex,
                  const unsigned int opposite) const override
      {
        return (is_prism ? vertex % (dim + 1) : vertex) != opposite;
      }

    private:
      static constexpr std::size_t dim        = Shape::dim;
      static constexpr std::size_t axes       = Shape::axes;
      static constexpr std::size_t n_vertices = Shape::n_vertices;
      static constexpr bool        is_prism   = n_vertices > axes + 1;

      static std::size_t
      place(const std::size_t axis)
      {
        return axis < dim ? axis : time_axis;
      }

      static Matrix<n_vertices, axes>
      on_axes(const std::span<const Point> vertices)
      {
        Matrix<n_vertices, axes> X;
        for (std::size_t a = 0; a < n_vertices; ++a)
          for (std::size_t m = 0; m < axes; ++m)
            X[a][m] = vertices[a][place(m)];
        return X;
      }

      static FacetPoint
      facet_point(const Coordinates                              coordinates,
                  const Matrix<n_vertices, axes>                &X,
                  const Vector<n_vertices>                      &N,
                  const LocalGeometry<n_vertices, axes, double> &local,
                  const double                                   factor,
                  const Vector<axes>                            &direction)
      {
        FacetPoint   point = {};
        const double weight =
          factor * coordinate_weight(coordinates, combine(N, X));
        for (std::size_t m = 0; m < axes; ++m)
          point.normal[place(m)] = weight * direction[m];
        for (std::size_t a = 0; a < n_vertices; ++a)
          {
            point.values[a] = N[a];
            for (std::size_t m = 0; m < axes; ++m)
              point.gradients[a][place(m)] = local.gradients[a][m];
          }
        return point;
      }
    };

    template <std::size_t dim>
    const CellGeometry &
    geometry_in(const unsigned int n_vertices)
    {
      static const ShapeGeometry<Simplex<dim, dim>>     steady;
      static const ShapeGeometry<Simplex<dim, dim + 1>> simplex;
      static const ShapeGeometry<Prism<dim>>            prism;
      if (n_vertices == dim + 1)
        return steady;
      if (n_vertices == Simplex<dim, dim + 1>::n_vertices)
        return simplex;
      return prism;
    }
  } // namespace

  const CellGeometry &
  CellGeometry::of(const unsigned int dimension, const unsigned int n_vertices)
  {
    assert(dimension >= 1 && dimension <= 3 && n_vertices > dimension);
    if (dimension == 1)
      return geometry_in<1>(n_vertices);
    return dimension == 2 ? geometry_in<2>(n_vertices) :
                            geometry_in<3>(n_vertices);
  }
} // namespace pentaflow::inline element
