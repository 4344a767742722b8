#include <pentaflow/simulation/simulation.h>

#include "run.h"

namespace pentaflow
{
  /// Holds a Run, and replaces it with a resumed one when the input changes or
  /// a slab has failed.
  class Simulation::Implementation
  {
  public:
    explicit Implementation(SimulationInput first)
      : input(std::move(first))
      , setup(std::make_unique<Setup>(input, comm))
    {
      // Else a change of Output/Directory would leave the checkpoint behind.
      input.output = std::filesystem::absolute(setup->output.directory);
      open();
    }

    /// With @p keeps_state, state() serves even if the run goes on.
    void
    advance(const bool keeps_state)
    {
      if (!run && !has_ended)
        open();
      if (has_ended)
        return;
      try
        {
          if (auto newest = run->advance(keeps_state))
            state = std::move(newest);
          look();
        }
      catch (const Error &)
        {
          time = run->time();
          close();
          throw;
        }
    }

    void
    change(const std::string &assignment)
    {
      SimulationInput changed = input;
      changed.settings.push_back(assignment);
      auto other = std::make_unique<Setup>(changed, comm);
      if (run)
        {
          run->pause();
          close();
        }
      std::swap(setup, other);
      try
        {
          open();
          input.settings = changed.settings;
        }
      catch (const Error &)
        {
          std::swap(setup, other);
          throw;
        }
    }

    Communicator                comm;
    SimulationInput             input;
    std::unique_ptr<Setup>      setup;
    std::unique_ptr<FinalState> state;
    Figures                     figures;
    double                      time      = 0;
    bool                        has_ended = false;

  private:
    void
    open()
    {
      run = std::make_unique<Run>(
        *setup, input.resumes, Console(comm, input.is_quiet), comm);
      look();
    }

    void
    close()
    {
      // This frees the folder, too.
      input.resumes = input.resumes || run->has_written();
      run.reset();
    }

    void
    look()
    {
      time      = run->time();
      has_ended = run->has_ended();
      figures   = run->figures();
      if (has_ended)
        close();
    }

    std::unique_ptr<Run> run;
  };

  Simulation::Simulation(const SimulationInput &input)
  {
    int has_mpi = 0;
    MPI_Initialized(&has_mpi);
    if (has_mpi == 0)
      throw Error(ExitStatus::other,
                  "Make a pentaflow::Environment before the first Simulation.");
    implementation = std::make_unique<Implementation>(input);
  }

  Simulation::~Simulation() = default;

  void
  Simulation::advance()
  {
    implementation->advance(true);
  }

  void
  Simulation::run()
  {
    while (!has_ended())
      implementation->advance(false);
  }

  bool
  Simulation::has_ended() const
  {
    return implementation->has_ended;
  }

  double
  Simulation::time() const
  {
    return implementation->time;
  }

  const FinalState &
  Simulation::state() const
  {
    if (!implementation->state)
      throw Error(
        ExitStatus::other,
        "This Simulation has no state to show. Call advance() first.");
    return *implementation->state;
  }

  Figures
  Simulation::figures() const
  {
    return implementation->figures;
  }

  void
  Simulation::set(const std::string &parameter, const std::string &value)
  {
    implementation->change(parameter + "=" + value);
  }

  void
  Simulation::set_constant(const std::string &name, const double value)
  {
    set("Constants", implementation->setup->constants_with(name, value));
  }
} // namespace pentaflow
