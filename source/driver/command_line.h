#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace pentaflow
{
  struct CommandLine
  {
    enum class Action
    {
      run,
      check,
      print_parameters,
      print_parameter_tables,
      print_version,
      print_help
    };

    Action                   action = Action::run;
    std::filesystem::path    parameter_file;
    std::string              output_directory;
    std::vector<std::string> assignments;
    bool                     resumes = false;
  };

  CommandLine
  parse_command_line(int argc, const char *const *argv);

  std::string
  help_text();
} // namespace pentaflow
