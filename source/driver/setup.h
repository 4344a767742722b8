#pragma once

#include <pentaflow/cases/selection.h>
#include <pentaflow/output/output_settings.h>
#include <pentaflow/slab/slab_builder.h>
#include <pentaflow/solver/march.h>

#include <iosfwd>

#include "command_line.h"

namespace pentaflow
{
  /// All that the parameter file and the command line say. It cannot move, for
  /// fields and parameters refer to its members.
  class Setup
  {
  public:
    /// Collective.
    Setup(const CommandLine &command, const Communicator &communicator);

    /// A parameter file that repeats this run, from any folder.
    std::string
    parameter_text() const;

    /// Collective.
    InitialState
    initial_state(const Communicator &communicator, const Notes &notes) const;

    ParameterStore store;
    SelectedCase   selected_case;
    Problem        problem;
    TimeSettings   time;
    MeshSettings   mesh;
    OutputSettings output;

  private:
    void
    load(const CommandLine &command);
    void
    read_sections();
  };

  /// Prints every parameter of every part and case, with default and help.
  void
  print_parameter_reference(std::ostream &out);
} // namespace pentaflow
