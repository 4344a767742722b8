#pragma once

#include <compare>

#include "level_sets.h"

namespace pentaflow::inline slab
{
  /// The part of a slab of simplices, or of a steady one, that lies in the gas.
  class CutCells
  {
  public:
    /// The points of the uncut slab between which a point lies. They are the
    /// same if it is one of them.
    struct Edge
    {
      Index gas;
      Index solid;

      // clang-tidy 14 takes the 0 of the generated comparison for a pointer.
      auto
      // NOLINTNEXTLINE(modernize-use-nullptr)
      operator<=>(const Edge &) const = default;
    };

    explicit CutCells(const LevelSets &level_sets);

    /// Collective. Cuts by the current levels. The slab keeps its revision if
    /// only coordinates change.
    void
    update();

    Slab slab;

    /// Of each point. Those of one gas point follow it.
    std::vector<Edge> edges;

  private:
    void
    connect();
    void
    find_points();
    void
    number_nodes();
    void
    find_cells();
    void
    find_facets(const std::vector<Index> &first_piece);

    /// Also gives each wall facet to a body. Returns whether one changed hands.
    bool
    place_points();

    /// Whether this rank owns one of the corners that are in the gas.
    bool
    is_held(std::span<const Index> corners) const;

    /// Appends the pieces of a simplex of any dimension, if it is held.
    void
    split(std::span<const Index> corners, std::vector<Index> &pieces) const;

    Index
    point_on(Index gas, Index solid) const;

    const LevelSets &levels;
    const Slab      &uncut;
    std::size_t      uncut_revision = 0;

    /// For each point of the uncut slab: its side, the key word that it shares
    /// with its periodic partners, and its first point in the cut slab.
    std::vector<std::uint8_t>  is_gas;
    std::vector<std::uint64_t> shared_words;
    std::vector<Index>         first_point;

    /// The cells of the uncut slab that are cut.
    std::vector<Index> parent_cells;

    /// The lateral facets from this one on are the bodies'.
    std::size_t first_wall_facet = 0;
  };
} // namespace pentaflow::inline slab
