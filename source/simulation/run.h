#pragma once

#include <pentaflow/simulation/setup.h>
#include <pentaflow/simulation/signals.h>

#include "progress.h"
#include "results.h"

namespace pentaflow::inline simulation
{
  /// Leads a run with fixed settings from its start, or from a checkpoint, to
  /// its end, its failure or a signal. Functions that are not const are
  /// collective.
  class Run : private Observer
  {
  public:
    /// Locks the result folder. The @p settings must last. A steady run may
    /// take the result in another folder as its @p guess.
    Run(const Setup          &settings,
        bool                  resumes,
        bool                  is_quiet,
        const Communicator   &communicator,
        std::filesystem::path guess = {});

    /// Solves one slab, and after the last one completes the result folder.
    /// Returns the state if it was the last, or @p keeps_state. Once it has
    /// thrown, it must not be called again.
    std::unique_ptr<FinalState>
    advance(bool keeps_state);

    /// Leaves a checkpoint of all that is solved.
    void
    pause();

    bool
    has_ended() const;

    double
    time() const;

    /// Whether the result folder is this run's by now.
    bool
    has_written() const
    {
      return results.has_written();
    }

    const Figures &
    figures() const
    {
      return own_figures;
    }

  private:
    void
    started(const Snapshot &initial) override;
    void
    solved(const SolvedSlab &result) override;
    void
    iterated(const Iteration &iteration) override;
    void
    note(const std::string &message) override;

    /// Once, on the mesh at the @p start.
    void
    advise(const Slice &start);

    /// Returns whether there was a checkpoint.
    bool
    resume();

    /// Of a steady run, if it has a better guess than its initial condition.
    void
    improve_guess();

    void
    solve_slab();

    void
    conclude();

    [[noreturn]] void
    fail(std::string message);

    bool
    is_steady() const;

    Results::Account
    account() const;

    void
    write_checkpoint();

    Stopped
    stop() const;

    double clock_at_start      = MPI_Wtime();
    double clock_at_checkpoint = clock_at_start;

    const Setup                 &setup;
    Communicator                 comm;
    Console                      console;
    std::unique_ptr<SlabBuilder> builder;
    double                       start_time;
    double                       end_time;
    Results                      results;
    Progress                     progress;

    Front                  front;
    Effort                 effort;
    std::unique_ptr<March> march;
    Figures                own_figures;
    std::filesystem::path  guess_folder;
    bool                   may_improve_guess = false;
    bool                   solves_again      = false;
    bool                   wants_state       = false;
    bool                   has_advised       = false;
  };
} // namespace pentaflow::inline simulation
