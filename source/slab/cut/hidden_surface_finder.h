#pragma once

#include <pentaflow/slab/hidden_surface.h>

#include "cut_cells.h"

namespace pentaflow::inline slab
{
  /**
   * Collective. For the current @p cut. @p is_wall says of each boundary
   * whether it holds the gas. Refuses a free body whose motion depends on a
   * pressure that nobody has given. Calls @p on_vacuum with each other body
   * that is driven against such a pressure, which is then taken as zero.
   */
  HiddenSurface
  find_hidden_surface(const LevelSets                         &levels,
                      const CutCells                          &cut,
                      const std::vector<bool>                 &is_wall,
                      const std::function<void(const Body &)> &on_vacuum);
} // namespace pentaflow::inline slab
