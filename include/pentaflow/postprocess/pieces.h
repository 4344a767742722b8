#pragma once

#include <pentaflow/postprocess/piece.h>
#include <pentaflow/postprocess/quantities.h>
#include <pentaflow/space/field_keeper.h>

namespace pentaflow::inline postprocess
{
  /// Collective. The gas and the @p quantities on this rank's cells, by
  /// deal.II's DataOut. Its points are the keeper's slice_points().
  Piece
  cell_piece(FieldKeeper      &keeper,
             const Snapshot   &state,
             const Quantities &quantities);

  /// Collective. The same on its faces of some @p boundaries, by DataOutFaces,
  /// in two or three dimensions.
  Piece
  boundary_piece(FieldKeeper                  &keeper,
                 const Snapshot               &state,
                 const Quantities             &quantities,
                 std::span<const unsigned int> boundaries);

  /// The gas on this rank's cells of a whole @p slab, with time as the last of
  /// at most three coordinates. Its points are the slab's.
  Piece
  slab_piece(const Gas &gas, const Slab &slab, std::span<const double> values);
} // namespace pentaflow::inline postprocess
