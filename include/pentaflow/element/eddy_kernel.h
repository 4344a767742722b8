#pragma once

#include <pentaflow/base/simd.h>
#include <pentaflow/element/scheme.h>
#include <pentaflow/element/shapes.h>
#include <pentaflow/physics/variables.h>

namespace pentaflow::inline element
{
  /**
   * Integrates the equation of the turbulence model over a batch of cells, in
   * its convective form, which keeps a uniform eddy viscosity whatever the flow
   * does. The Jacobian is exact.
   */
  template <typename Shape>
  class EddyKernel
  {
  public:
    using Number = SimdNumber;

    static constexpr std::size_t dim        = Shape::dim;
    static constexpr std::size_t axes       = Shape::axes;
    static constexpr std::size_t n_vertices = Shape::n_vertices;
    static constexpr Variables   unknowns{dim, true};
    static constexpr std::size_t n = unknowns.size();

    EddyKernel(const Gas &medium, const Scheme &scheme)
      : gas(medium)
      , coordinates(scheme.coordinates)
    {
    }

    void
    integrate(bool with_jacobian);

    Matrix<n_vertices, axes, Number> vertices;
    /// If the cells are cut, the vertices of those whose metric they take.
    bool                             is_cut = false;
    Matrix<n_vertices, axes, Number> parents;
    Matrix<n_vertices, n, Number>    Y;
    Matrix<n_vertices, 1, Number>    wall_distances;

    Vector<n_vertices, Number> residual;
    /// Entry [a][b][k] is the derivative of the residual at vertex a by unknown
    /// k at vertex b.
    Matrix<n_vertices, n_vertices, Vector<n, Number>> jacobian;

  private:
    template <bool with_jacobian>
    void
    integrate_points();

    const Gas  &gas;
    Coordinates coordinates;
  };
} // namespace pentaflow::inline element
