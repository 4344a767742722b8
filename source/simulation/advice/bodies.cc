#include <pentaflow/base/error.h>

#include "flow_estimate.h"

namespace pentaflow::inline simulation
{
  namespace
  {
    /// Collective. Whether a @p body covers a node of the first mesh at some
    /// time.
    bool
    arrives(const Body &body, const FlowEstimate &flow)
    {
      if (!body.motion.is_driven() && !body.deforms())
        return false;
      constexpr unsigned int n_times = 50;
      bool                   covers  = false;
      for (unsigned int i = 1; i <= n_times && !covers; ++i)
        {
          const double time =
            between(flow.times.front(), flow.times.back(), 1.0 * i / n_times);
          const Placement placement = body.motion.at(time);
          covers = std::ranges::any_of(flow.start.points, [&](Point point) {
            point[time_axis] = time;
            return body.covers(placement.to_body(point));
          });
        }
      return flow.comm.any(covers);
    }

    std::string
    remedy(const Body &body)
    {
      return std::string("Check its place and its size, or refine the mesh "
                         "until it covers nodes. ") +
             (body.surface ?
                "It has " + body.surface->description() +
                  ". If its file has other units than the mesh, set its Scale, "
                  "as 0.001 for millimetres to metres." :
                "Its Shape is in the units of the mesh, after Mesh/Scale.");
    }
  } // namespace

  void
  note_absent_bodies(const FlowEstimate &flow, const Notes &notes)
  {
    // A mesh that moves may come to the body.
    const auto &mapping = flow.setup.mesh.mapping;
    if (mapping && std::ranges::any_of(*mapping, &Field::depends_on_time))
      return;
    for (unsigned int b = 0; b < flow.names.size(); ++b)
      if (const Body *const body = flow.body_at(b);
          body != nullptr && flow.outlines[b].bounds.is_empty() &&
          !arrives(*body, flow))
        notes(concatenate("The body '",
                          body->name,
                          "' covers no node of the gas, which lies between ",
                          to_string(flow.bounds.lower, flow.start.dimension),
                          " and ",
                          to_string(flow.bounds.upper, flow.start.dimension),
                          ", so the flow does not feel it. ",
                          remedy(*body)));
  }
} // namespace pentaflow::inline simulation
