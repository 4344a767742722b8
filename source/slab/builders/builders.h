#pragma once

#include "structured_builder.h"

namespace pentaflow::inline slab
{
  /// The form of make_slab_builder(), and of its share for each method.
  template <typename Builder>
  using MakeBuilder = std::unique_ptr<Builder>(const TimeSettings &,
                                               const MeshSettings &,
                                               const Communicator &,
                                               const Notes &);

  MakeBuilder<StructuredBuilder> make_steady_builder;
  MakeBuilder<SlabBuilder>       make_fst_builder;
  MakeBuilder<StructuredBuilder> make_sst_builder;
  MakeBuilder<SlabBuilder>       make_ust_builder;

  /// For steady and SST runs with bodies.
  MakeBuilder<SlabBuilder> make_cut_builder;
} // namespace pentaflow::inline slab
