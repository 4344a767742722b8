#pragma once

#include <pentaflow/geometry/simplices.h>

#include <cmath>

namespace pentaflow::inline element
{
  /// What a point of simplex_point() has of each vertex but its own.
  PENTAFLOW_INLINE double
  simplex_far_weight(const std::size_t n)
  {
    return (1 - 1 / std::sqrt(n + 2.0)) / (n + 1);
  }

  /**
   * The barycentric coordinates of point @p q of the quadrature on an
   * n-simplex. Its n + 1 equal weights integrate quadratics exactly, and no
   * order of the vertices is preferred.
   */
  template <std::size_t n>
  PENTAFLOW_INLINE Vector<n + 1>
                   simplex_point(const std::size_t q)
  {
    const double  far = simplex_far_weight(n);
    Vector<n + 1> coordinates;
    for (std::size_t a = 0; a <= n; ++a)
      coordinates[a] = a == q ? 1 - n * far : far;
    return coordinates;
  }

  /// The barycentric coordinates of an n-simplex's centroid.
  template <std::size_t n>
  Vector<n + 1>
  simplex_center()
  {
    Vector<n + 1> coordinates;
    coordinates.fill(1.0 / (n + 1));
    return coordinates;
  }

  /// The size of an n-simplex, and the gradients of its barycentric
  /// coordinates.
  template <std::size_t n, typename Number>
  struct SimplexGeometry
  {
    /// Takes the first n coordinates of the @p vertices.
    template <std::size_t axes>
    explicit SimplexGeometry(const Matrix<n + 1, axes, Number> &vertices)
    {
      Matrix<n, n, Number> edges;
      for (std::size_t a = 0; a < n; ++a)
        for (std::size_t m = 0; m < n; ++m)
          edges[a][m] = vertices[a + 1][m] - vertices[0][m];

      Matrix<n, n, Number> cofactors;
#pragma GCC unroll 16
      for (std::size_t entry = 0; entry < n * n; ++entry)
        cofactors[entry / n][entry % n] = cofactor(edges, entry / n, entry % n);
      const Number determinant = dot(edges[0], cofactors[0]);

      const Number inverse = 1.0 / determinant;
      gradients            = {};
      for (std::size_t a = 0; a < n; ++a)
        {
          add(gradients[a + 1], inverse, cofactors[a]);
          add(gradients[0], -inverse, cofactors[a]);
        }
      using std::abs;
      volume = abs(determinant) * (1 / double{factorial(n)});
    }

    Number                   volume;
    Matrix<n + 1, n, Number> gradients;
  };

  /**
   * The paper's G = J^-T M J^-1, from the gradients of all barycentric
   * coordinates: a form in which the order of the vertices plainly has no say.
   */
  template <std::size_t vertices, std::size_t axes, typename Number>
  PENTAFLOW_INLINE Matrix<axes, axes, Number>
  invariant_metric(const Matrix<vertices, axes, Number> &gradients)
  {
    const double factor          = std::pow(vertices, -1.0 / (vertices - 1));
    Matrix<axes, axes, Number> G = {};
    for (const auto &gradient : gradients)
      for (std::size_t m = 0; m < axes; ++m)
        add(G[m], factor * gradient[m], gradient);
    return G;
  }
} // namespace pentaflow::inline element
