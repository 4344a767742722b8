#include <pentaflow/cli/program.h>
#include <pentaflow/simulation/check.h>
#include <pentaflow/simulation/console.h>
#include <pentaflow/simulation/setup.h>
#include <pentaflow/simulation/signals.h>

#include <deal.II/base/config.h>

#include <iostream>

#include "command_line.h"

namespace pentaflow::inline cli
{
  namespace
  {
    void
    act(const CommandLine &command, const Communicator &communicator)
    {
      using Action = CommandLine::Action;
      if (command.action == Action::run)
        {
          catch_signals();
          run_all(command.input);
        }
      else if (command.action == Action::check)
        check(command.input);
      else if (!communicator.is_root())
        return;
      else if (command.action == Action::print_parameters)
        all_parameters()->print(std::cout, command.format);
      else if (command.action == Action::print_version)
        std::cout << "pentaflow " PENTAFLOW_VERSION
                     " (deal.II " DEAL_II_PACKAGE_VERSION ")\n";
      else
        std::cout << help_text();
    }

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
        act(parse_command_line(argc, argv), communicator);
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
