#pragma once

#include <pentaflow/base/figures.h>
#include <pentaflow/base/point.h>
#include <pentaflow/physics/flow.h>
#include <pentaflow/physics/gas.h>
#include <pentaflow/physics/sample.h>
#include <pentaflow/physics/surface_row.h>

#include <array>
#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace pentaflow
{
  template <int dim>
  struct SpatialField;

  /**
   * The solution at the end of a run, from which a case class takes its
   * figures, or as far as a Simulation has come. All ranks must call each
   * function, and all get the same result. Points handed to callbacks carry the
   * time.
   */
  class FinalState
  {
  public:
    using Quantity = std::function<double(const Point &, const Sample &)>;
    using Region   = std::function<bool(const Point &)>;

    virtual ~FinalState() = default;

    virtual double
    time() const = 0;
    virtual unsigned int
    dimension() const = 0;
    virtual const Gas &
    gas() const = 0;

    /// Nothing for a point outside the gas. All ranks give the same points.
    virtual std::vector<std::optional<Sample>>
    sample(std::span<const Point> points) const = 0;

    /// Over the gas, exactly for polynomials of degree 4.
    virtual double
    integrate(const Quantity &quantity) const = 0;

    /// Over the nodes.
    virtual double
    maximum(const Quantity &quantity) const = 0;

    /// The last row of `boundaries.csv`: the mean over the last slab, or for
    /// UST the value at the end.
    virtual Flow
    flow(const std::string &boundary) const = 0;

    /// As in `surfaces.csv`: sorted by x, then y, then z.
    virtual std::vector<SurfaceRow>
    surface(const std::string &boundary) const = 0;

    /// Along @p axis, through the plane where that coordinate is @p position,
    /// or through the part of it in @p region.
    virtual double
    mass_flow(unsigned int  axis,
              double        position,
              const Region &region = {}) const = 0;
  };

  /**
   * The same solution in deal.II's classes, which
   * `pentaflow/space/spatial_field.h` defines. All ranks must call it, with the
   * state's own dimension. The result lasts as long as the @p state.
   */
  template <int dim>
  const SpatialField<dim> &
  spatial_field(const FinalState &state);
} // namespace pentaflow
