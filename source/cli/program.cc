#include <pentaflow/cli/program.h>
#include <pentaflow/simulation/console.h>
#include <pentaflow/simulation/environment.h>
#include <pentaflow/simulation/signals.h>

#include <iostream>

#include "command_line.h"

namespace pentaflow::inline cli
{
  namespace
  {
    void
    complain(const std::string &message)
    {
      std::cerr << "Error: " + message + "\n";
    }

    /// For a failure that the other ranks may know nothing of.
    int
    abandon(const std::string &message, const Communicator &communicator)
    {
      constexpr int status = static_cast<int>(ExitStatus::other);
      complain(message);
      if (communicator.size() > 1)
        MPI_Abort(communicator.handle(), status);
      return status;
    }
  } // namespace

  int
  run_program(const int argc, char **argv)
  {
    const Environment  environment;
    const Communicator communicator;
    try
      {
        run_command_line(argc, argv);
        return static_cast<int>(ExitStatus::done);
      }
    catch (const Stopped &stop)
      {
        Console(communicator).line(stop.what());
        return Stopped::exit_status;
      }
    catch (const Error &error)
      {
        if (communicator.is_root())
          complain(error.what());
        return static_cast<int>(error.status);
      }
    catch (const std::bad_alloc &)
      {
        return abandon("Out of memory. Use a coarser mesh or more machines; "
                       "--check estimates the need.",
                       communicator);
      }
    catch (const std::exception &error)
      {
        return abandon(concatenate("An unexpected failure: ", error.what()),
                       communicator);
      }
    catch (...)
      {
        return abandon("An unexpected failure in a library.", communicator);
      }
  }
} // namespace pentaflow::inline cli
