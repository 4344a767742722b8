#pragma once

#include <pentaflow/output/recorder.h>
#include <pentaflow/restart/checkpoint.h>
#include <pentaflow/simulation/console.h>

namespace pentaflow::inline simulation
{
  inline constexpr const char *adapted_mesh_name = "adapted.msh";

  /**
   * Writes the files that stand for a whole run into a Recorder's folder: its
   * summary, its checkpoints, its last state and its mesh. All functions that
   * are not const are collective.
   *
   * At the end, or after a failure, call keep_last_good_state() and then
   * write_summary().
   */
  class Results
  {
  public:
    /// The run began at the wall time @p clock, and its notes are those of the
    /// @p screen.
    Results(Recorder            &output,
            const Problem       &to_solve,
            TimeSettings::Method method,
            const Adapter       &mesh_adapter,
            double               clock,
            const Console       &screen,
            const Communicator  &communicator);

    /// Goes on from a checkpoint and its @p front.
    void
    resume(const FoundCheckpoint &checkpoint, const Front &front);

    /// Adds a solved @p slab to the summary.
    void
    count(const Slab &slab);

    /// What a Cycle holds of the flows of a steady run.
    Figures
    cycle_values(std::span<const Flow> flows) const;

    /// Writes `adapted.msh`, if the mesh is adapted.
    void
    write_mesh(double time);

    void
    write_checkpoint(const Front &front, bool is_complete);

    /// Writes the newest state, if there is one, as fields, lines and
    /// `state.bin`.
    void
    keep_last_good_state();

    /// Writes `summary.json` and returns what it holds.
    Summary
    write_summary(Summary::Status    status = Summary::Status::completed,
                  const std::string &error  = "");

    /// The run adds its effort and its figures.
    Summary summary;

  private:
    /// Collective. With the notes and the times up to now.
    Summary
    current_summary() const;

    /// Adds what the newest state shows of the mesh.
    void
    describe_mesh(Summary &result) const;

    Recorder      &recorder;
    const Problem &problem;
    const Adapter &adapter;
    double         clock_at_start;
    const Console &console;
    Communicator   comm;
  };
} // namespace pentaflow::inline simulation
