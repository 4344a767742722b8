#pragma once

#include <stdexcept>

namespace pentaflow::inline simulation
{
  /// A signal has stopped the run. All ranks throw it together.
  struct Stopped : std::runtime_error
  {
    static constexpr int exit_status = 4;

    using std::runtime_error::runtime_error;
  };

  /**
   * From now on SIGTERM, SIGINT and SIGUSR1 only ask for a stop, and a file
   * past its size limit is an ordinary failure to write. A second Ctrl-C still
   * ends the program at once.
   */
  void
  catch_signals();

  /// On this rank.
  bool
  stop_is_requested();
} // namespace pentaflow::inline simulation
