#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace pentaflow::inline base
{
  /// The names of the subsections from the top level down, and perhaps that of
  /// a parameter.
  using ParameterPath = std::vector<std::string>;

  /// A line of a parameter file that sets a value or opens a subsection.
  struct Statement
  {
    /// As it was spelt.
    ParameterPath path;
    bool          opens_subsection = false;
    std::string   value;

    /// For messages: the file and the line.
    std::string origin;

    /// Where relative paths start.
    std::filesystem::path folder;
  };

  /// Where a @p path leads from a @p folder. Backslashes separate folders, as
  /// on Windows, unless a file has them in its name.
  std::filesystem::path
  follow_path(const std::filesystem::path &folder, std::string path);

  /// The statements of a file and of those that it includes, in their order.
  std::vector<Statement>
  parse_parameter_file(const std::filesystem::path &file);

  /// The same for a text that messages call @p source. Its paths are relative
  /// to the working directory.
  std::vector<Statement>
  parse_parameter_text(const std::string &text, const std::string &source);

  /// The same for "Time/Slabs=100" from the command line.
  std::vector<Statement>
  parse_assignment(const std::string &assignment);
} // namespace pentaflow::inline base
