#include <pentaflow/geometry/simplices.h>
#include <pentaflow/physics/sampling.h>
#include <pentaflow/postprocess/pieces.h>

namespace pentaflow::inline postprocess
{
  Piece
  slab_piece(const Gas                    &gas,
             const Slab                   &slab,
             const std::span<const double> values)
  {
    assert(slab.dimension < 3 && slab.cell_type != Slab::Cells::steady);
    const unsigned int dimension = slab.dimension + 1,
                       n         = slab.points_per_cell();
    Piece piece                  = {
                       dimension, n, slab.end_time, slab.points, {}, gas_arrays(), {}};
    for (Index p = 0; p < slab.points.size(); ++p)
      {
        piece.points[p][slab.dimension] = slab.points[p][time_axis];
        const auto components           = gas_components(to_sample(
          gas, padded(values, slab.node_of_point[p], slab.dimension)));
        auto       next                 = components.begin();
        for (Piece::Array &array : piece.arrays)
          for (unsigned int i = 0; i < array.n_components; ++i)
            array.values.push_back(static_cast<float>(*next++));
      }

    for (Index c = 0; c < slab.n_cells(); ++c)
      if (slab.cell_is_owned[c])
        {
          std::ranges::copy(slab.cell(c),
                            std::back_inserter(piece.cell_points));

          // Viewers integrate with signed volumes, so each cell is made
          // positive.
          const auto cell = std::span(piece.cell_points).last(n);
          if (edge_determinant(
                dimension, piece.points, cell.first(dimension + 1)) >= 0)
            continue;
          std::swap(cell[0], cell[1]);
          if (n > dimension + 1)
            std::swap(cell[n / 2], cell[n / 2 + 1]);
        }
    return piece;
  }
} // namespace pentaflow::inline postprocess
