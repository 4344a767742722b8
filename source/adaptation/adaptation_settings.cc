#include <pentaflow/adaptation/adaptation_settings.h>

#include <cmath>

namespace pentaflow::inline adaptation
{
  AdaptationSettings
  read_adaptation_settings(const Section      &root,
                           const TimeSettings &time,
                           const MeshSettings &mesh)
  {
    const Section section = root.subsection("Adaptation");
    const auto    nodes =
      section.declare("Nodes",
                      "0",
                      Pattern::real,
                      "Adapts the mesh to the flow, with about this many "
                      "nodes. With 0 it stays as it is.");
    const auto cycles =
      section.declare("Cycles",
                      "5",
                      Pattern::integer(1, 100),
                      "How often a steady run adapts its mesh.");
    const auto interval =
      section.declare("Interval",
                      "",
                      Pattern::integer(1, 1'000'000),
                      "The slabs between two meshes of an unsteady run. "
                      "Without it, the flow's speed decides.");
    const auto cells = section.declare(
      "Cells",
      "automatic",
      Pattern::choice({"automatic", "stretched", "halved"}),
      "stretched makes new triangles along shocks and layers, and halved "
      "divides the given cells. automatic stretches them in a steady run in 2D "
      "without bodies or periodic sides.");
    const auto smallest =
      section.declare("Smallest size",
                      "",
                      Pattern::positive_real,
                      "No cell is made smaller. Without it, the budget of "
                      "nodes sets the limit.");

    AdaptationSettings settings = {
      .nodes         = std::round(nodes.real()),
      .cycles        = cycles.integer(),
      .interval      = interval.given() ? interval.integer() : 0,
      .smallest_size = smallest.given() ? smallest.real() : 0,
      .budget        = nodes};
    if (settings.nodes < 0)
      nodes.refuse(
        "Give a number of nodes, or 0 for a mesh that stays as it is.");
    if (settings.nodes > 0 && time.method == TimeSettings::Method::ust)
      nodes.refuse("A UST mesh is not adapted. Choose the method FST or SST.");

    const bool can_stretch = time.method == TimeSettings::Method::steady &&
                             mesh.dimension == 2 && time.bodies.empty() &&
                             mesh.periodic_pairs.empty();
    if (cells.choice() == 1 && !can_stretch)
      cells.refuse("Only a steady run in 2D, without bodies or periodic sides, "
                   "stretches its cells. Set it to automatic.");
    settings.stretches = can_stretch && cells.choice() != 2;
    return settings;
  }
} // namespace pentaflow::inline adaptation
