#pragma once

#include <pentaflow/slab/slab_builder.h>

namespace pentaflow::inline slab
{
  /**
   * Collective. For a steady slab like the @p fine one, which stands on a @p
   * background mesh, but with about a quarter of its nodes. Each rank keeps
   * its part of the domain.
   */
  std::unique_ptr<SlabBuilder>
  make_coarser_builder(const Mesh         &background,
                       const Slab         &fine,
                       const Communicator &communicator);
} // namespace pentaflow::inline slab
