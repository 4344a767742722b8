#pragma once

#include "restraints.h"

namespace pentaflow::inline solver
{
  /**
   * When the contacts that are closed, or stick, can no longer give the forces
   * that this takes. The forces are linear in time, and follow from the
   * impulses at the slab's start and at its end.
   */
  class Release
  {
  public:
    /// Gains of speed up to the @p noise count as none. The arguments must
    /// last.
    Release(const std::array<Restraints, 2>          &both_stages,
            const std::array<Restraints::Outcome, 2> &their_outcomes,
            const PerCoordinate                      &all_inertias,
            const PerCoordinate                      &speed_noise)
      : stages(both_stages)
      , outcomes(their_outcomes)
      , inertias(all_inertias)
      , noise(speed_noise)
    {
    }

    /// At a @p fraction of the slab.
    bool
    gives_way(double fraction) const;

    /// The fraction at which that changes, between one where they are @p firm
    /// and one where they are @p loose.
    double
    moment(double firm, double loose) const;

  private:
    const std::array<Restraints, 2>          &stages;
    const std::array<Restraints::Outcome, 2> &outcomes;
    const PerCoordinate                      &inertias, &noise;
  };
} // namespace pentaflow::inline solver
