#pragma once

#include <pentaflow/output/final_state.h>
#include <pentaflow/output/output_settings.h>
#include <pentaflow/output/summary.h>
#include <pentaflow/solver/march.h>

#include <memory>
#include <string>

namespace pentaflow
{
  class Recorder;

  /**
   * Writes the result folder as a run goes. All functions are collective.
   *
   * After march(), call finish() and then write_summary(); if march() threw a
   * solver error, call keep_last_good_state() in place of finish().
   */
  class Results : public Observer
  {
  public:
    /**
     * Checks the settings against the mesh and the times, and writes nothing:
     * the folder is first touched when the solver reports, so that bad input
     * leaves earlier results alone. @p parameters is the text of
     * `parameters.prm`.
     */
    Results(const OutputSettings &settings,
            const Problem        &problem,
            TimeSettings::Method  method,
            const SlabBuilder    &builder,
            const std::string    &parameters,
            const Communicator   &communicator,
            const Notes          &notes);
    ~Results() override;

    void
    started(const Snapshot &initial) override;
    void
    solved(const SolvedSlab &result) override;
    void
    iterated(unsigned int step, double update) override;

    /// Passes the message on to the constructor's notes.
    void
    note(const std::string &message) override;

    /// Writes `state.bin`, once the last slab is solved.
    FinalState
    finish();

    /// Writes the newest state, if there is one, as fields, lines and
    /// `state.bin`.
    void
    keep_last_good_state();

    /// Writes `summary.json` and returns what it holds. The run has failed if
    /// there is an @p error message.
    Summary
    write_summary(const Effort      &effort,
                  double             total_seconds,
                  const Figures     &figures,
                  const std::string &error = "");

  private:
    std::unique_ptr<Recorder> recorder;
    Communicator              comm;
    Notes                     pass_on;
    Summary                   summary;
  };
} // namespace pentaflow
