#pragma once

#include <pentaflow/base/figures.h>
#include <pentaflow/physics/surface_row.h>
#include <pentaflow/solver/march.h>

namespace pentaflow::inline postprocess
{
  /// Makes forces and surface values dimensionless, by a Reference.
  class Coefficients
  {
  public:
    struct Values
    {
      double drag   = 0;
      double lift   = 0;
      double moment = 0;
      double side   = 0;
    };

    /// The @p problem must have a reference, and last.
    Coefficients(const Problem &problem, const SlabBuilder &builder);

    /// The walls, slip walls and bodies, and those that the user has named.
    const std::vector<unsigned int> &
    boundaries() const
    {
      return listed;
    }

    /// The walls and bodies; failing those, the slip walls.
    std::vector<unsigned int>
    surfaces() const;

    /// Collective at the first call, which must come before total(). Finds the
    /// planes of symmetry.
    void
    find_summed(const Slice &slice, const Communicator &communicator);

    /// Those that make up the total().
    const std::vector<unsigned int> &
    summed() const
    {
      return counted;
    }

    Values
    of(const Flow &flow) const;

    /// Takes what passes each boundary.
    Values
    total(std::span<const Flow> flows) const;

    Figures
    figures(std::span<const Flow> flows) const;

    double
    pressure(const SurfaceRow &row) const;

    /// Negative where the shear points upstream.
    double
    friction(const SurfaceRow &row) const;

  private:
    const Reference          &reference;
    unsigned int              dimension;
    std::vector<bool>         is_solid;
    std::vector<unsigned int> listed;
    std::vector<unsigned int> counted;
    bool                      has_summed = false;
  };
} // namespace pentaflow::inline postprocess
