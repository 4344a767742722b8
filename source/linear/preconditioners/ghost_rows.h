#pragma once

#include <pentaflow/linear/block_matrix.h>

#include <cstddef>
#include <vector>

namespace pentaflow::inline linear
{
  /// Fills the ghost rows of a matrix with their owners' blocks. Collective.
  class GhostRows
  {
  public:
    explicit GhostRows(BlockMatrix &block_matrix);

    /// The blocks travel in single precision, which is all the factors keep.
    void
    update();

  private:
    BlockMatrix &matrix;

    /// For each link, the positions of the blocks that the other rank wants.
    std::vector<std::vector<std::size_t>> sent_positions;
  };
} // namespace pentaflow::inline linear
