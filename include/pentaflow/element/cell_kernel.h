#pragma once

#include <pentaflow/element/local_system.h>
#include <pentaflow/element/shapes.h>
#include <pentaflow/element/weak_form.h>

namespace pentaflow
{
  /**
   * Integrates the weak form over one cell, if @p Number is double, or over a
   * batch of cells. Fill the inputs, call prepare() and stabilize(), and then
   * either function that integrates. Nothing is allocated.
   */
  template <typename Shape, typename Number>
  class CellKernel
  {
  public:
    static constexpr std::size_t dim        = Shape::dim;
    static constexpr std::size_t axes       = Shape::axes;
    static constexpr std::size_t n          = dim + 2;
    static constexpr std::size_t n_vertices = Shape::n_vertices;
    static constexpr std::size_t n_points   = Shape::n_points;

    CellKernel(const Gas &ideal_gas, const Scheme &choices)
      : gas(ideal_gas)
      , scheme(choices)
    {
    }

    /// Computes the geometry from the vertices.
    void
    prepare();

    /**
     * Computes tau, and moves the capturing rates by the fraction @p relaxation
     * towards their values for Y. See Tau for @p least_speed.
     */
    void
    stabilize(double least_speed, double relaxation);

    void
    integrate_residual();

    /// The Jacobian is exact but for tau, in wave variables, and the capturing
    /// rate.
    void
    integrate_residual_and_jacobian();

    Matrix<n_vertices, axes, Number> vertices;
    Matrix<n_vertices, n, Number>    Y;
    bool                             is_forced = false;
    Matrix<n_vertices, n, Number>    sources;
    Matrix<n_vertices, dim, Number>  gravity;
    Vector<n_points, Number>         capturing_rates = {};

    std::array<LocalGeometry<n_vertices, axes, Number>, Shape::n_geometries>
                                                   geometries;
    std::array<Stabilizers<dim, Number>, n_points> stabilizers;
    LocalSystem<n_vertices, n, Number>             system;

  private:
    static constexpr std::size_t points_per_geometry =
      n_points / Shape::n_geometries;

    /// The solution at a quadrature point.
    struct PointValues
    {
      Vector<n, Number>       Y;
      Matrix<axes, n, Number> gradient;
      Forcing<dim, Number>    forcing;
    };

    /// Calls `work(q, values)` for each quadrature point.
    template <typename Work>
    void
    for_each_point(const Work &work) const;

    template <typename Scalar>
    WeakForm<dim, axes, Scalar, Number>
    form(const Vector<n, Scalar> &state, const PointValues &at) const;

    void
    test(std::size_t q, const Integrand<n, axes, Number> &terms);
    void
    differentiate_by_values(std::size_t q, const PointValues &at);
    void
    differentiate_by_gradient(std::size_t q, const PointValues &at);
    void
    test_derivatives(std::size_t entry);

    /**
     * One entry of the integrand's derivatives at all quadrature points. Those
     * of the flux by the gradient are summed while the geometry is the same.
     */
    struct Derivatives
    {
      Matrix<n_points, axes, Number> flux_by_Y;
      std::array<Matrix<axes, axes, Number>, Shape::n_geometries>
                                     flux_by_gradient;
      Vector<n_points, Number>       value_by_Y;
      Matrix<n_points, axes, Number> value_by_gradient;
    };

    Gas                            gas;
    Scheme                         scheme;
    std::array<Derivatives, n * n> derivatives;
  };
} // namespace pentaflow
