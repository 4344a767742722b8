#pragma once

#include <pentaflow/geometry/quadrature.h>
#include <pentaflow/slab/hidden_surface.h>

namespace pentaflow::inline slab
{
  /// Integrates over the bodies' facets in a cut slab, and along their ridges:
  /// the faces of those facets. What it adds is the load that closes them.
  class UnitLoads
  {
  public:
    explicit UnitLoads(const Slab &cut_slab);

    /// From -1 to 1 in the slab.
    double
    ramp(const Point &point) const;

    /// Takes the load of a @p facet from @p sum, and returns its area.
    double
    close_facet(const BoundaryFacet &facet, HiddenSurface::UnitLoad &sum) const;

    /// Adds the share of a patch's load that comes from the @p ridge of a @p
    /// facet on its rim, and returns its length. It lies opposite that corner
    /// of the facet's cell.
    double
    close_ridge(const BoundaryFacet     &facet,
                unsigned int             ridge,
                HiddenSurface::UnitLoad &sum) const;

  private:
    /// From the center of the body that is this @p boundary.
    Vector<3>
    arm(unsigned int boundary, const Point &point) const;

    void
    accumulate(const Point             &point,
               double                   weight,
               const Vector<3>         &force,
               const Vector<3>         &torque,
               HiddenSurface::UnitLoad &sum) const;

    const Slab  &slab;
    const bool   is_steady;
    const double duration;

    const std::vector<QuadraturePoint> facet_rule, ridge_rule;

    /// Of each boundary, at both ends of the slab.
    std::vector<std::array<Point, 2>> centers;
  };
} // namespace pentaflow::inline slab
