#pragma once

#include <pentaflow/base/parameter_store.h>
#include <pentaflow/simulation/simulation.h>

#include <string>

namespace pentaflow::inline cli
{
  /// What the user asks of the program.
  struct CommandLine
  {
    enum class Action
    {
      run,
      check,
      print_parameters,

      print_version,
      print_help
    };

    Action          action = Action::run;
    ListingFormat   format = ListingFormat::prm;
    SimulationInput input;
  };

  CommandLine
  parse_command_line(int argc, const char *const *argv);

  std::string
  help_text();
} // namespace pentaflow::inline cli
