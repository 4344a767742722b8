#pragma once

#include "structured_builder.h"

namespace pentaflow::inline slab
{
  std::unique_ptr<StructuredBuilder>
  make_steady_builder(const BuilderInput &input);
  std::unique_ptr<SlabBuilder>
  make_fst_builder(const BuilderInput &input);
  std::unique_ptr<StructuredBuilder>
  make_sst_builder(const BuilderInput &input);
  std::unique_ptr<SlabBuilder>
  make_ust_builder(const BuilderInput &input);

  /// For steady and SST runs with bodies.
  std::unique_ptr<SlabBuilder>
  make_cut_builder(const BuilderInput &input);
} // namespace pentaflow::inline slab
