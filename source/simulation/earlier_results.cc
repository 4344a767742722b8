#include "earlier_results.h"

#include <pentaflow/base/text.h>

#include <fstream>
#include <map>
#include <sstream>

#include "results.h"

namespace pentaflow::inline simulation
{
  namespace
  {
    /// Whether a setting says what is solved, and not how, how far or what is
    /// written. Paths change when a project is moved, so they tell nothing.
    bool
    states_problem(const ParameterPath &path)
    {
      return path[0] != "Solver" && path[0] != "Time" && path[0] != "Output" &&
             path[0] != "Libraries" &&
             !lower_case(path.back()).ends_with("file");
    }

    /// The first such setting that differs from the one in the result folder.
    std::string
    changed_setting(const Setup &setup)
    {
      const auto file = setup.output.directory / "parameters.prm";
      if (!says_completed(setup.output.directory / summary_file_name) ||
          !exists(file))
        return "";

      std::map<ParameterPath, std::string> stored;
      for (const Statement &statement : parse_parameter_file(file))
        stored[statement.path] = statement.value;
      for (const Statement &statement :
           parse_parameter_text(setup.parameter_text(), "The input"))
        if (const auto old = stored.find(statement.path);
            old != stored.end() && old->second != statement.value &&
            states_problem(statement.path))
          return join(statement.path, "/");
      return "";
    }
  } // namespace

  std::string
  change_after_end(const Setup &setup, const Communicator &comm)
  {
    // A steady run solves again.
    if (setup.time.method == TimeSettings::Method::steady)
      return "";

    std::string name;
    comm.collectively([&] {
      if (comm.is_root())
        name = changed_setting(setup);
    });
    name = comm.broadcast(name);
    if (name.empty())
      return "";

    const Notes silence = [](const std::string &) {};
    const auto  stored = find_checkpoint(setup.output.directory, comm, silence);
    const double end = setup.slab_builder(comm, silence)->time_levels().back();
    return stored && stored->is_complete &&
               std::abs(stored->slab.end_time - end) <=
                 stored->slab.time_tolerance() ?
             name :
             "";
  }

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
