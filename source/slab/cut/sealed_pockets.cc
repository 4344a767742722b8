#include "sealed_pockets.h"

#include <pentaflow/base/error.h>

#include <algorithm>

#include "slab/keys.h"

namespace pentaflow::inline slab
{
  namespace
  {
    /// A sliver that shrinks by more than this factor in one slab is as good as
    /// crushed, and would only stall Newton's method.
    constexpr double most_compression = 3;

    bool
    ends_as_sliver(const Pocket &pocket)
    {
      return !pocket.is_open && !pocket.top.fills_a_cell;
    }
  } // namespace

  SealedPockets::SealedPockets(LevelSets      &level_sets,
                               const CutCells &cut_cells,
                               const double    start_time,
                               Notes           take_note)
    : levels(level_sets)
    , cut(cut_cells)
    , slab(cut.slab)
    , is_steady(slab.cell_type == Slab::Cells::steady)
    , run_start(start_time)
    , notes(std::move(take_note))
  {
  }

  void
  SealedPockets::bury_slivers_at_bottom()
  {
    const double time = levels.uncut.start_time;
    std::erase_if(slivers,
                  [time](const auto &entry) { return entry.first != time; });

    const auto &dropped = slivers[time].dropped;
    for (Index v = 0; v < levels.mesh.points.size(); ++v)
      if (std::ranges::binary_search(dropped, levels.mesh.shared_numbers[v]))
        levels.bury(levels.columns.bottom(v));
  }

  bool
  SealedPockets::settle(const Pockets &pockets)
  {
    // Shorter slabs would only creep up to an infinite pressure.
    if (crush_start == slab.start_time)
      throw solver_error(crush);


    const std::vector<bool> is_substantial = find_substantial(pockets);
    std::vector<bool>       is_dropped;
    for (std::size_t i = 0; i < pockets.all.size(); ++i)
      is_dropped.push_back(!pockets.all[i].is_open &&
                           must_drop(pockets.all[i], is_substantial[i]));
    require_gas(pockets, is_dropped);

    for (const Pocket &pocket : pockets.all)
      if (!is_steady && pocket.bottom.fills_a_cell && ends_as_sliver(pocket) &&
          !std::exchange(told_of_squeeze, true))
        notes("A sealed pocket of gas is squeezed into a sliver " +
              describe(pocket.top) + " " + during_slab() +
              ". Its pressure will rise without bound if it closes.");

    Slivers next;
    for (const auto &[i, number] : vertices(pockets, true))
      if (is_dropped[i])
        next.dropped.push_back(number);
      else if (is_substantial[i] && ends_as_sliver(pockets.all[i]))
        next.squeezed.push_back(number);
    for (auto *const list : {&next.dropped, &next.squeezed})
      {
        *list = slab.nodes->communicator().all_gather(*list);
        std::ranges::sort(*list);
      }
    if (!is_steady)
      slivers[slab.end_time] = std::move(next);

    if (std::ranges::count(is_dropped, true) == 0)
      return false;
    for (std::size_t i = 0; i < pockets.all.size(); ++i)
      if (is_dropped[i])
        report(pockets.all[i]);
    bury(pockets, is_dropped);
    return true;
  }

  void
  SealedPockets::add_choices(const double         time,
                             std::vector<Choice> &choices) const
  {
    if (!slivers.contains(time) ||
        !levels.uncut.nodes->communicator().is_root())
      return;
    for (const std::uint64_t vertex : slivers.at(time).dropped)
      choices.push_back({vertex, Choice::Kind::dropped_sliver});
    for (const std::uint64_t vertex : slivers.at(time).squeezed)
      choices.push_back({vertex, Choice::Kind::squeezed_sliver});
  }

  std::vector<Choice>
  SealedPockets::restore(const double time, const std::span<const Choice> all)
  {
    std::vector<Choice> others;
    for (const Choice &choice : all)
      if (choice.kind == Choice::Kind::dropped_sliver)
        slivers[time].dropped.push_back(choice.vertex_number);
      else if (choice.kind == Choice::Kind::squeezed_sliver)
        slivers[time].squeezed.push_back(choice.vertex_number);
      else
        others.push_back(choice);
    return others;
  }

  std::vector<std::pair<Index, std::uint64_t>>
  SealedPockets::vertices(const Pockets &pockets, const bool at_top) const
  {
    const Columns &columns = levels.columns;

    std::vector<std::pair<Index, std::uint64_t>> result;
    for (Index p = 0, v = 0; p < cut.edges.size(); ++p)
      if (const auto [gas, solid] = cut.edges[p];
          gas == solid && owns_point(slab, p))
        {
          while (columns.top(v) < gas)
            ++v;
          if (gas == (at_top ? columns.top(v) : columns.bottom(v)))
            result.emplace_back(pockets.of_node[slab.node_of_point[p]],
                                levels.mesh.shared_numbers[v]);
        }
    return result;
  }

  std::vector<bool>
  SealedPockets::find_substantial(const Pockets &pockets) const
  {
    std::vector<double> was_squeezed(pockets.all.size(), 0.);
    if (const auto &squeezed = slivers.at(slab.start_time).squeezed;
        !squeezed.empty())
      {
        for (const auto &[i, number] : vertices(pockets, false))
          if (std::ranges::binary_search(squeezed, number))
            was_squeezed[i] = 1;
        slab.nodes->communicator().max(was_squeezed);
      }

    std::vector<bool> result(pockets.all.size());
    for (std::size_t i = 0; i < result.size(); ++i)
      result[i] = pockets.all[i].bottom.fills_a_cell || was_squeezed[i] > 0;
    return result;
  }

  bool
  SealedPockets::must_drop(const Pocket &pocket, const bool is_substantial)
  {
    if (is_steady)
      return !is_substantial;
    if (pocket.bottom.volume > 0 && pocket.top.volume > 0)
      return !is_substantial && !pocket.top.fills_a_cell &&
             pocket.bottom.volume > most_compression * pocket.top.volume;
    if (is_substantial)
      {
        // A free body may yet take another course.
        if (std::ranges::none_of(levels.bodies, [](const Body &body) {
              return body.motion.freedom.has_value();
            }))
          crush_start = slab.start_time;
        crush = "A sealed pocket of gas " + describe(pocket.bottom) +
                " is crushed to nothing " + during_slab() +
                ". Leave the gas some room, or a way out.";
        throw solver_error(crush);
      }
    if (pocket.top.fills_a_cell)
      throw solver_error(
        "A sealed pocket ",
        describe(pocket.top),
        " opens from nothing ",
        during_slab(),
        ", and would hold a vacuum. Start with some gas in it, "
        "or give the gas a way in.");
    return true;
  }

  void
  SealedPockets::require_gas(const Pockets           &pockets,
                             const std::vector<bool> &is_dropped) const
  {
    double at_bottom = 0, at_top = 0;
    for (std::size_t i = 0; i < pockets.all.size(); ++i)
      if (!is_dropped[i])
        {
          at_bottom += pockets.all[i].bottom.volume;
          at_top += pockets.all[i].top.volume;
        }
    if (at_bottom == 0 && (is_steady || slab.start_time == run_start))
      throw input_error(
        "The bodies cover the whole domain at the start. A Shape is negative "
        "inside its body: check its sign, and the sizes. A Surface file in "
        "other units needs a Scale.");
    if (at_top == 0 && !is_steady)
      throw solver_error("The bodies come to cover the whole domain ",
                         during_slab(),
                         ". End the run earlier, or enlarge the domain.");
  }

  /// One that lives and dies within the slab never holds any gas.
  void
  SealedPockets::report(const Pocket &dropped) const
  {
    if (is_steady)
      notes("A sealed sliver of gas " + describe(dropped.bottom) +
            " is left out.");
    else if (dropped.bottom.volume > 0)
      notes("A sealed sliver of gas " + describe(dropped.bottom) +
            " is crushed " + during_slab() +
            ". Its gas is handed to the nearest pocket.");
    else if (dropped.top.volume > 0 &&
             slivers.at(slab.start_time).dropped.empty())
      notes("A sealed sliver " + describe(dropped.top) +
            " opens from nothing " + during_slab() +
            ". It counts as solid until gas can reach it.");
  }

  void
  SealedPockets::bury(const Pockets           &pockets,
                      const std::vector<bool> &is_dropped)
  {
    // A rank may hold no cell at a ghost, so the owner decides.
    const Slab         &uncut = levels.uncut;
    std::vector<double> is_buried(uncut.nodes->size(), 0.);
    for (Index p = 0; p < cut.edges.size(); ++p)
      if (is_dropped[pockets.of_node[slab.node_of_point[p]]])
        is_buried[uncut.node_of_point[cut.edges[p].gas]] = 1;
    uncut.nodes->update_ghosts(is_buried, 1);

    for (Index p = 0; p < uncut.points.size(); ++p)
      if (is_buried[uncut.node_of_point[p]] > 0)
        levels.bury(p);
  }

  std::string
  SealedPockets::describe(const Pocket::Level &level) const
  {
    return concatenate("of volume ",
                       level.volume,
                       " at ",
                       to_string(level.center(), slab.dimension));
  }

  std::string
  SealedPockets::during_slab() const
  {
    return concatenate(
      "between the times ", slab.start_time, " and ", slab.end_time);
  }
} // namespace pentaflow::inline slab
