#include "rough_cell.h"

#include <algorithm>

#include "breaks.h"
#include "cell_piece.h"

namespace pentaflow::inline geometry
{
  namespace
  {
    using Pieces = std::vector<CellPiece>;

    /// What the splits leave unresolved is estimated from so many probes for
    /// each of them, which costs about as much again.
    constexpr double probes_per_split = 32;

    void
    replace_piece(Pieces &pieces, const std::size_t i, Pieces parts)
    {
      pieces[i] = std::move(parts[0]);
      std::move(parts.begin() + 1, parts.end(), std::back_inserter(pieces));
    }

    void
    cut_pieces(Pieces &pieces, const unsigned int axis, const double coordinate)
    {
      for (std::size_t i = 0; i < pieces.size();)
        if (Pieces parts = pieces[i].split_at(axis, coordinate); parts.empty())
          ++i;
        else
          replace_piece(pieces, i, std::move(parts));
    }

    /// Each layer is cut from the @p whole, or the pieces would multiply.
    Pieces
    layers_of(const CellPiece &whole, const std::span<const double> breaks)
    {
      if (breaks.empty())
        return {whole};
      Pieces all;
      for (std::size_t i = 0; i + 1 < breaks.size(); ++i)
        {
          Pieces layer = {whole};
          cut_pieces(layer, time_axis, breaks[i]);
          std::erase_if(layer, [&](const CellPiece &piece) {
            return piece.center()[time_axis] < breaks[i];
          });
          cut_pieces(layer, time_axis, breaks[i + 1]);
          for (CellPiece &piece : layer)
            if (piece.center()[time_axis] < breaks[i + 1])
              all.push_back(std::move(piece));
        }
      return all;
    }
  } // namespace

  FieldOnCell::AtCorners
  moments_of_rough_cell(FieldOnCell                  &cell,
                        const std::span<const double> breaks,
                        const RoughCellBudget        &budget)
  {
    std::vector<FieldOnCell::Probe> probes;
    cell.scatter_probes(budget.n_probes, probes);
    CellPiece whole(cell, std::move(probes));
    whole.examine();
    whole.mend_corner_values();

    Pieces     pieces   = layers_of(whole, breaks);
    const auto roughest = [&] {
      std::ranges::for_each(pieces, &CellPiece::examine);
      const auto found =
        std::ranges::max_element(pieces, {}, &CellPiece::error);
      return found->error() > 0 ? found : pieces.end();
    };

    // The planes of space are none in a moving prism's own coordinates.
    if (!cell.moves && roughest() != pieces.end())
      for (const ProbePoint &probe : {ProbePoint(cell, cell.lowest_site),
                                      ProbePoint(cell, cell.highest_site)})
        for (unsigned int axis = 0; axis < time_axis; ++axis)
          for (const double place :
               breaks_in_space(cell.field, probe, cell, axis))
            cut_pieces(pieces, axis, place);

    unsigned int n_splits = 0;
    for (auto piece = roughest();
         piece != pieces.end() && n_splits < budget.n_splits;
         piece = roughest(), ++n_splits)
      replace_piece(pieces, piece - pieces.begin(), piece->split());

    FieldOnCell::AtCorners moments = {};
    for (const CellPiece &piece : pieces)
      piece.add_moments(n_splits > 0 ? probes_per_split * budget.n_splits : 0,
                        moments);
    return moments;
  }
} // namespace pentaflow::inline geometry
