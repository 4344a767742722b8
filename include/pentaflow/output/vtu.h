#pragma once

#include <pentaflow/postprocess/piece.h>

// DataOut::write_vtu() repeats each point for each of its cells: on tetrahedra
// it takes five times the space and ten times the time. Nor has it arrays on
// cells.

namespace pentaflow::inline output
{
  /// The text of a `.vtu` file.
  std::string
  to_vtu(const Piece &piece);

  /// The text of a `.pvtu` file that joins @p files, with the arrays of @p
  /// piece.
  std::string
  to_pvtu(const Piece &piece, const std::vector<std::string> &files);
} // namespace pentaflow::inline output
