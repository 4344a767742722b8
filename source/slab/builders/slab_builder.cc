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

    if (!time.bodies.empty())
      return make_cut_builder(time, settings, communicator, notes);
    switch (time.method)
      {
        case TimeSettings::Method::steady:
          return make_steady_builder(time, settings, communicator, notes);
        case TimeSettings::Method::fst:
          return make_fst_builder(time, settings, communicator, notes);
        case TimeSettings::Method::sst:
          return make_sst_builder(time, settings, communicator, notes);
        case TimeSettings::Method::ust:
          break;
      }
    return make_ust_builder(time, settings, communicator, notes);
  }
} // namespace pentaflow::inline slab
