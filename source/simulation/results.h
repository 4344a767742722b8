#pragma once

#include <pentaflow/output/final_state.h>
#include <pentaflow/output/lumped_tables.h>
#include <pentaflow/output/output_settings.h>
#include <pentaflow/output/recorder.h>
#include <pentaflow/restart/checkpoint.h>

#include <memory>
#include <string>

#include "last_steps.h"

namespace pentaflow::inline simulation
{


  inline constexpr const char *adapted_mesh_name = "adapted.msh";

  /**
   * Writes the result folder as a run goes. All functions that are not const
   * are collective.
   *
   * At the end, or after a failure, call keep_last_good_state() and then
   * write_summary().
   */
  class Results
  {
  public:
    /// What only the simulation knows of a run.
    struct Account
    {
      Effort  effort;
      double  total_seconds = 0;
      Figures figures;

      /// Since it was started or resumed.
      std::vector<std::string> notes;
    };

    /**
     * Checks the settings against the mesh and the times, and writes nothing:
     * the folder is first touched when the solver reports, so that bad input
     * leaves earlier results alone. @p parameters is the text of
     * `parameters.prm`.
     */
    Results(const OutputSettings &settings,
            const Problem        &to_solve,
            TimeSettings::Method  method,
            const Adapter        &mesh_adapter,
            const std::string    &parameters,
            const Communicator   &communicator,
            const Notes          &notes);


    /// Refuses a folder that another run is using, and keeps others out.
    void
    lock_folder();

    /// In place of started(): goes on from a checkpoint and its @p front.
    void
    resume(const FoundCheckpoint &checkpoint, const Front &front);

    /// These take what an Observer is told.
    void
    started(const Front &front);
    void
    solved(const SolvedSlab &result, const Front &front, bool keeps_state);
    void
    iterated(const Iteration      &iteration,
             const Front          &front,
             std::span<const Flow> flows);

    /// Null without a reference state.
    const Coefficients *
    coefficients() const
    {
      return recorder.normalizer();
    }

    /// What a Cycle holds of the flows of a steady run.
    Figures
    cycle_values(std::span<const Flow> flows) const;

    /// The @p front has been taken to another mesh.
    void
    remeshed(const Front &front);

    /// Writes `adapted.msh`, if the mesh is adapted.
    void
    write_mesh(double time);

    /// Offers keep_last_good_state() the last iterate of a failed steady run,
    /// and the summary what its last @p steps have found.
    void
    gave_up_at(const Snapshot &iterate, const LastSteps &steps);

    unsigned long
    n_slabs() const
    {
      return summary.slabs;
    }

    void
    write_checkpoint(const Front   &front,
                     const Account &account,
                     bool           is_complete);

    bool
    has_written() const;

    /// Once after the last slab, or after one that solved() was to keep the
    /// state of.
    std::unique_ptr<FinalState>
    state();

    /// See Recorder::figures().
    Figures
    figures();

    /// Writes the newest state, if there is one, as fields, lines and
    /// `state.bin`.
    void
    keep_last_good_state();

    /// Writes `summary.json` and returns what it holds.
    Summary
    write_summary(const Account     &account,
                  Summary::Status    status = Summary::Status::completed,
                  const std::string &error  = "");

  private:
    Summary
    summary_with(const Account &account) const;

    /// Adds what the newest state shows of the mesh.
    void
    describe_mesh(Summary &result) const;

    Recorder       recorder;
    LumpedTables   lumped_tables;
    const Problem &problem;
    const Adapter &adapter;
    Communicator   comm;
    Summary        summary;
  };
} // namespace pentaflow::inline simulation
