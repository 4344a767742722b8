#include "advice.h"

#include <pentaflow/base/tables.h>
#include <pentaflow/solver/unknowns.h>

#include "gas_watch.h"
#include "survey.h"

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
    const Survey survey(setup, builder, start, communicator);

    // A run watches its solution instead.
    if (is_dry && setup.problem.initial.folder.empty())
      {
        Snapshot initial = {start, {}};
        set_unknowns(initial,
                     setup.problem.variables(),
                     setup.initial_state(communicator, notes)(start.points));
        GasWatch(setup.problem.gas, notes).look_at(initial, true, communicator);
      }

    const TrialOfFormulas trial;
    note_absent_bodies(survey, notes);
    note_blowing_walls(survey, notes);
    note_foreign_units(survey, notes);
    note_unresolved_layers(survey, is_dry, notes);
  }
} // namespace pentaflow::inline simulation
