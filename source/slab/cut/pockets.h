#pragma once

#include <pentaflow/slab/slab.h>

namespace pentaflow::inline slab
{
  /// A connected part of a cut slab, summed over the ranks.
  struct Pocket
  {
    /// Its part of the bottom or of the top. A steady slab is all bottom.
    struct Level
    {
      double volume = 0;

      /// The integral of the position.
      Point moment = {};

      /// Whether some cell of the mesh is wholly in it. If not, it is a sliver.
      bool fills_a_cell = false;

      Point
      center() const;
    };

    Level bottom;
    Level top;

    /// Whether it touches a boundary that gas can pass.
    bool is_open = false;
  };

  /// The connected bodies of gas in a cut slab.
  struct Pockets
  {
    /// Collective. @p is_wall says of each boundary whether it holds the gas.
    Pockets(const Slab &slab, const std::vector<bool> &is_wall);

    /// The same on all ranks.
    std::vector<Pocket> all;

    std::vector<Index> of_node;
  };
} // namespace pentaflow::inline slab
