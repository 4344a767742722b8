#pragma once

#include <pentaflow/slab/slab_builder.h>

#include <optional>

namespace pentaflow::inline adaptation
{
  /// The section `Adaptation`. It must not outlive the parameters it came from.
  struct AdaptationSettings
  {
    /// Zero if the mesh is not to be adapted.
    double nodes = 0;

    /// Of a steady run.
    unsigned int cycles    = 0;
    bool         stretches = false;

    /// The slabs between two meshes. Zero leaves it to the flow.
    unsigned int interval = 0;

    double smallest_size = 0;

    /// `Nodes`, which can be judged only once the mesh is known.
    std::optional<Parameter> budget;
  };

  AdaptationSettings
  read_adaptation_settings(const Section      &root,
                           const TimeSettings &time,
                           const MeshSettings &mesh);
} // namespace pentaflow::inline adaptation
