#pragma once

namespace pentaflow::inline cli
{
  /// Collective. Does what the command line asks for.
  void
  run_command_line(int argc, const char *const *argv);
} // namespace pentaflow::inline cli
