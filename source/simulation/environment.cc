#include <pentaflow/base/communicator.h>
#include <pentaflow/simulation/environment.h>

#include <deal.II/base/mpi.h>

#include <unistd.h>

#include <cstdlib>
#include <filesystem>

namespace pentaflow
{
  namespace
  {
    constexpr int keep_users_value = 0;

    /// Spares Open MPI the search for networks when it runs alone.
    void
    shorten_start_up()
    {
      for (const char *sign_of_launcher :
           {"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK", "SLURM_PROCID"})
        if (std::getenv(sign_of_launcher) != nullptr)
          return;

      setenv("OMPI_MCA_pml", "ob1", keep_users_value);
      setenv("OMPI_MCA_btl", "self", keep_users_value);
      setenv("OMPI_MCA_ess_singleton_isolated", "1", keep_users_value);

      // Isolated runs would all share one folder, and one that ends would
      // remove it under one that starts.
      std::error_code error;
      const auto      folder = std::filesystem::temp_directory_path(error) /
                          ("pentaflow-mpi." + std::to_string(getpid()));
      if (!error)
        setenv(
          "OMPI_MCA_orte_top_session_dir", folder.c_str(), keep_users_value);
    }
  } // namespace

  struct Environment::Libraries
  {
    // They would act on the real command line's options, like --help.
    std::string           name  = "pentaflow";
    std::array<char *, 2> words = {{name.data(), nullptr}};
    int                   argc  = 1;
    char                **argv  = words.data();

    dealii::Utilities::MPI::MPI_InitFinalize mpi{argc, argv, 1};
    Communicator                             communicator;
  };

  Environment::Environment()
  {
    shorten_start_up();
    libraries = std::make_unique<Libraries>();
  }

  Environment::~Environment() = default;

  bool
  Environment::is_root() const
  {
    return libraries->communicator.is_root();
  }
} // namespace pentaflow
