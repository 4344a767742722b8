#pragma once

#include <map>

#include "cut_cells.h"
#include "pockets.h"

namespace pentaflow::inline slab
{
  /**
   * Deals with sealed pockets of gas that vanish or appear within a slab, for
   * which the equations have no solution. A sliver is left out with a note;
   * anything larger is an error.
   */
  class SealedPockets
  {
  public:
    SealedPockets(LevelSets      &level_sets,
                  const CutCells &cut_cells,
                  double          start_time,
                  Notes           take_note);

    /// Before the cut: what the slab below left out of its top stays solid.
    void
    bury_slivers_at_bottom();

    /// Collective. After the cut. Returns whether it has buried slivers, so
    /// that the slab must be cut again.
    bool
    settle(const Pockets &pockets);

    /// For checkpoints; see SlabBuilder. restore() returns the other kinds.
    void
    add_choices(double time, std::vector<Choice> &choices) const;
    std::vector<Choice>
    restore(double time, std::span<const Choice> all);

  private:
    /// What a time level hands on, as the sorted numbers of the slivers'
    /// vertices. It is the same on all ranks.
    struct Slivers
    {
      std::vector<std::uint64_t> dropped;

      /// They hold all the gas of a larger pocket, and may not be left out.
      std::vector<std::uint64_t> squeezed;
    };

    /// The pocket and the number of each vertex of this rank's own that is in
    /// the gas at the bottom, or else @p at_top.
    std::vector<std::pair<Index, std::uint64_t>>
    vertices(const Pockets &pockets, bool at_top) const;

    /// Collective. Whether each pocket holds more gas than a sliver.
    std::vector<bool>
    find_substantial(const Pockets &pockets) const;

    /// Whether a sealed pocket is past solving. Throws unless it is a sliver.
    bool
    must_drop(const Pocket &pocket, bool is_substantial);

    void
    require_gas(const Pockets           &pockets,
                const std::vector<bool> &is_dropped) const;

    void
    report(const Pocket &dropped) const;

    /// Collective.
    void
    bury(const Pockets &pockets, const std::vector<bool> &is_dropped);

    std::string
    describe(const Pocket::Level &level) const;
    std::string
    during_slab() const;

    LevelSets      &levels;
    const CutCells &cut;
    const Slab     &slab;
    const bool      is_steady;
    const double    run_start;
    const Notes     notes;

    /// At the start and at the end of the slab last built.
    std::map<double, Slivers> slivers;

    /// The start of the slab in which a pocket was crushed, and the message.
    std::optional<double> crush_start;
    std::string           crush;

    bool told_of_squeeze = false;
  };
} // namespace pentaflow::inline slab
