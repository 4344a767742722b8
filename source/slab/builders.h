#pragma once

#include <pentaflow/slab/slab_builder.h>

namespace pentaflow
{
  /// The form of make_slab_builder(), and of its share for each method.
  using MakeBuilder = std::unique_ptr<SlabBuilder>(const TimeSettings &,
                                                   const MeshSettings &,
                                                   const Communicator &,
                                                   const Notes &);

  MakeBuilder make_steady_builder;
  MakeBuilder make_fst_builder;
  MakeBuilder make_sst_builder;
  MakeBuilder make_ust_builder;
} // namespace pentaflow
