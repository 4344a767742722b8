#pragma once

#include <pentaflow/base/error.h>
#include <pentaflow/output/final_state.h>
#include <pentaflow/simulation/environment.h>

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

namespace pentaflow
{
  /// What a Simulation starts from. It mirrors the program's command line.
  struct SimulationInput
  {
    /// A parameter file, parameter text, or both; the text then overrides the
    /// file. Its paths are relative to the working directory.
    std::filesystem::path file = {};
    std::string           text = {};

    /// These override both, as in "Time/Slabs=100".
    std::vector<std::string> settings = {};

    /// The result folder, in place of `Output/Directory`.
    std::filesystem::path output = {};

    /// Whether to go on from that folder's checkpoint, if it has one.
    bool resumes = false;

    /// Whether to print only notes, and no progress.
    bool is_quiet = false;
  };

  /**
   * One run, under a program's control: advance a slab, look at the state,
   * change a constant, and go on. It writes its result folder just as the
   * program `pentaflow` does.
   *
   * All ranks must make the same calls. Bad input and a failure of the solver
   * throw an Error on all of them. The solved slabs are kept then, and the run
   * may go on once a setting is changed.
   */
  class Simulation
  {
  public:
    /// Reads the input and the mesh. An Environment must exist.
    explicit Simulation(const SimulationInput &input);
    ~Simulation();

    /// Solves the next slab, or the whole of a steady run. Does nothing at the
    /// end.
    void
    advance();

    /// Solves all slabs that are left.
    void
    run();

    bool
    has_ended() const;

    /// How far the run has come.
    double
    time() const;

    /// The solution at the end of the last slab that this object has solved.
    /// It lasts until the next is solved.
    const FinalState &
    state() const;

    /// Those of the case class, the exact solution and the derived quantities,
    /// once the run has ended.
    Figures
    figures() const;

    /**
     * Changes a parameter, as in `set("Time/End time", "2")`, from the next
     * slab on. A steady run is then unsolved again, and will start from its
     * last result.
     *
     * It writes a checkpoint and resumes from that, so it allows the same
     * changes as `--resume` does, and loads the mesh again. A refused change
     * has no effect.
     */
    void
    set(const std::string &parameter, const std::string &value);

    /// The same for one of the `Constants`. Those that use it follow.
    void
    set_constant(const std::string &name, double value);

  private:
    class Implementation;
    std::unique_ptr<Implementation> implementation;
  };
} // namespace pentaflow
