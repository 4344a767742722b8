#include "earlier_results.h"

#include <fstream>
#include <sstream>

#include "results.h"

namespace pentaflow::inline simulation
{
  void
  refuse_own_mesh(const Setup &setup, const Communicator &comm)
  {
    std::error_code missing;
    for (const std::filesystem::path &file : setup.mesh.files)
      if (comm.any(equivalent(
            file, setup.output.directory / adapted_mesh_name, missing)))
        throw input_error("This run would remove its own mesh, ",
                          file.string(),
                          ". Copy that out of the result folder, or choose "
                          "another folder with --output.");
  }

  bool
  has_same_input(const Setup &setup, const Communicator &comm)
  {
    std::ostringstream stored;
    if (comm.is_root())
      stored
        << std::ifstream(setup.output.directory / "parameters.prm").rdbuf();
    return comm.any(comm.is_root() && stored.str() == setup.parameter_text());
  }
} // namespace pentaflow::inline simulation
