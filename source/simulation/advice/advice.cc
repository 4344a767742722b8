#include "advice.h"

#include <pentaflow/base/tables.h>
#include <pentaflow/solver/unknowns.h>

#include "flow_estimate.h"
#include "gas_range_check.h"

namespace pentaflow::inline simulation
{
  void
  note_likely_mistakes(const Setup        &setup,
                       const SlabBuilder  &builder,
                       const Slice        &start,
                       const Communicator &communicator,
                       const Notes        &notes,
                       const bool          is_dry)
  {
    // A space-time mesh may grow from a point.
    if (!communicator.any(!start.points.empty()))
      return;
    const FlowEstimate flow(setup, builder, start, communicator);

    // A run watches its solution instead.
    if (is_dry && setup.problem.initial.folder.empty())
      {
        Snapshot initial = {start, {}};
        set_unknowns(initial,
                     setup.problem.variables(),
                     setup.initial_state(communicator, notes)(start.points));
        GasRangeCheck(setup.problem.gas, notes)
          .inspect(initial, true, communicator);
      }

    const TrialOfFormulas trial;
    note_absent_bodies(flow, notes);
    note_blowing_walls(flow, notes);
    note_foreign_units(flow, notes);
    note_unresolved_boundary_layers(flow, is_dry, notes);
  }
} // namespace pentaflow::inline simulation
