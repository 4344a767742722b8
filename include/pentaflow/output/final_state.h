#pragma once

#include <pentaflow/physics/gas.h>
#include <pentaflow/slab/slice.h>
#include <pentaflow/solver/march.h>

#include <array>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace pentaflow
{
  /// The gas at one point.
  struct Sample
  {
    double                pressure    = 0;
    std::array<double, 3> velocity    = {};
    double                temperature = 0;
    double                density     = 0;
    double                mach        = 0;
  };

  /// What the gas does to a boundary at one node, per unit area.
  struct SurfaceRow
  {
    Point                 point     = {};
    double                pressure  = 0;
    std::array<double, 3> shear     = {};
    double                heat_flux = 0;
  };

  /**
   * The solution at the end of a run, from which a case class takes its
   * figures. All ranks must call each function, and all get the same result.
   * Points handed to callbacks carry the time.
   */
  class FinalState
  {
  public:
    using Quantity = std::function<double(const Point &, const Sample &)>;
    using Region   = std::function<bool(const Point &)>;

    struct Boundary
    {
      std::string             name;
      Flow                    flow;
      std::vector<SurfaceRow> rows;
    };

    /// The rows of the @p boundaries are needed on the root alone.
    FinalState(Snapshot              snapshot,
               const Gas            &gas,
               std::vector<Boundary> boundaries,
               const Communicator   &communicator);

    double
    time() const;
    unsigned int
    dimension() const;
    const Gas &
    gas() const;

    /// Nothing for a point outside the gas. All ranks give the same points.
    std::vector<std::optional<Sample>>
    sample(std::span<const Point> points) const;

    /// Over the gas, exactly for polynomials of degree 4.
    double
    integrate(const Quantity &quantity) const;

    /// Over the nodes.
    double
    maximum(const Quantity &quantity) const;

    /// The last row of `boundaries.csv`: the mean over the last slab, or for
    /// UST the value at the end.
    Flow
    flow(const std::string &boundary) const;

    /// As in `surfaces.csv`: sorted by x, then y, then z.
    std::vector<SurfaceRow>
    surface(const std::string &boundary) const;

    /// Along @p axis, through the plane where that coordinate is @p position,
    /// or through the part of it in @p region.
    double
    mass_flow(unsigned int  axis,
              double        position,
              const Region &region = {}) const;

  private:
    const Boundary &
    find(const std::string &name) const;

    Snapshot              state;
    Gas                   medium;
    std::vector<Boundary> named_boundaries;
    Communicator          comm;
  };
} // namespace pentaflow
