#include "builders.h"

namespace pentaflow::inline slab
{
  std::unique_ptr<SlabBuilder>
  make_slab_builder(const TimeSettings &time,
                    const MeshSettings &mesh,
                    const Communicator &communicator,
                    const Notes        &notes)
  {
    MeshSettings settings = mesh;
    settings.space_time   = time.method == TimeSettings::Method::ust;
    settings.start_time   = time.start_time;

    const BuilderInput input = {time, settings, communicator, notes};
    if (!time.bodies.empty())
      return make_cut_builder(input);
    switch (time.method)
      {
        case TimeSettings::Method::steady:
          return make_steady_builder(input);
        case TimeSettings::Method::fst:
          return make_fst_builder(input);
        case TimeSettings::Method::sst:
          return make_sst_builder(input);
        case TimeSettings::Method::ust:
          break;
      }
    return make_ust_builder(input);
  }
} // namespace pentaflow::inline slab
