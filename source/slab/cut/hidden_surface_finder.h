#pragma once

#include <pentaflow/slab/hidden_surface.h>

#include "cut_cells.h"
#include "patches.h"
#include "protrusions.h"

namespace pentaflow::inline slab
{
  /// Finds the HiddenSurface of each cut slab. All functions are collective.
  class HiddenSurfaceFinder
  {
  public:
    HiddenSurfaceFinder(const LevelSets &level_sets,
                        const CutCells  &cut_cells,
                        Notes            take_note);

    /// For the current cut. @p is_wall says of each boundary whether it holds
    /// the gas. Refuses a free body whose motion depends on a pressure that
    /// nobody has given.
    HiddenSurface
    find(const std::vector<bool> &is_wall);

  private:
    /// Chooses the patches that give each body the pressure on all but its
    /// seats.
    void
    choose_patches(const LinkedParts             &patches,
                   const std::vector<Protrusion> &protrusions,
                   HiddenSurface                 &hidden) const;

    /// A body that has no rim gets the pressure on its wet surface.
    void
    measure_facets(HiddenSurface &hidden) const;

    void
    measure_rims(const LinkedParts &patches, HiddenSurface &hidden) const;

    /// Gives each connected rim of a patch the same weight, as long as it
    /// lasts. Its length would not do, since it zigzags between two bodies.
    void
    balance_rims(const LinkedParts &patches, HiddenSurface &hidden) const;

    /// That in which the edge of a @p point on a body ends, or no_index.
    Index
    patch_at(const LinkedParts &patches, Index point) const;

    /// For each body, 1 if it crosses a periodic seam.
    std::vector<double>
    bodies_on_seams() const;

    void
    check_pushes(const std::vector<Protrusion> &protrusions,
                 const HiddenSurface           &hidden);

    /// The gas at the rim tells nothing of what is behind a piston, or beyond
    /// an opening. So those parts of a body with a given motion bear no
    /// pressure.
    void
    leave_bare(const std::vector<Protrusion> &protrusions,
               HiddenSurface                 &hidden);

    const LevelSets &levels;
    const CutCells  &cut;
    const Slab      &slab;
    const Notes      notes;

    /// The boundary that the first body is.
    const unsigned int first_body;

    std::vector<bool> is_told;
  };
} // namespace pentaflow::inline slab
