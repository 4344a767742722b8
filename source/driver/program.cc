#include <pentaflow/driver/program.h>

#include <deal.II/base/mpi.h>

#include <cstdlib>
#include <iostream>

#include "actions.h"
#include "console.h"
#include "signals.h"

namespace pentaflow
{
  namespace
  {
    /// Spares Open MPI the search for networks when it runs alone.
    void
    shorten_start_up()
    {
      for (const char *sign_of_launcher :
           {"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK", "SLURM_PROCID"})
        if (std::getenv(sign_of_launcher) != nullptr)
          return;
      constexpr int keep_users_value = 0;
      setenv("OMPI_MCA_pml", "ob1", keep_users_value);
      setenv("OMPI_MCA_btl", "self,vader", keep_users_value);
      setenv("OMPI_MCA_ess_singleton_isolated", "1", keep_users_value);
    }

    void
    act(const CommandLine &command, const Communicator &communicator)
    {
      using Action = CommandLine::Action;
      if (command.action == Action::run)
        run(Setup(command, communicator), communicator);
      else if (command.action == Action::check)
        check(Setup(command, communicator), communicator);
      else if (!communicator.is_root())
        return;
      else if (command.action == Action::print_parameters)
        all_parameters()->print(std::cout);
      else if (command.action == Action::print_parameter_tables)
        all_parameters()->print_markdown(std::cout);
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
    shorten_start_up();

    // The libraries that deal.II starts would act on options like --help.
    int                                            n_shown = 1;
    char                                         **shown   = argv;
    const dealii::Utilities::MPI::MPI_InitFinalize mpi(n_shown, shown, 1);
    const Communicator                             communicator;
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
} // namespace pentaflow
