#include <pentaflow/output/summary.h>

#include <nlohmann/json.hpp>

#include <fstream>

namespace pentaflow::inline output
{
  std::string
  to_json(const Summary &summary)
  {
    using Json = nlohmann::ordered_json;

    const std::vector<std::string> statuses = {
      "completed", "stopped", "failed"};

    const Effort &effort = summary.effort;
    Json json = {{"status", statuses[static_cast<int>(summary.status)]},
                 {"dimension", summary.dimension},
                 {"method", summary.method},
                 {"ranks", summary.ranks},
                 {"slabs", summary.slabs},
                 {"time", summary.time},
                 {"cells", summary.cells},
                 {"unknowns", summary.unknowns},
                 {"newton_iterations", effort.newton_iterations},
                 {"linear_iterations", effort.linear_iterations},
                 {"failed_slabs", effort.failed_slabs},
                 {"seconds",
                  {{"slabs", effort.slab_seconds},
                   {"assembly", effort.assembly_seconds},
                   {"solve", effort.solve_seconds},
                   {"output", summary.output_seconds},
                   {"total", summary.total_seconds}}},
                 {"peak_memory_mb", summary.peak_memory_mb},
                 {"figures", summary.figures}};
    if (!summary.error.empty())
      json["error"] = summary.error;

    // A name from a mesh file need not be UTF-8.
    return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
  }

  bool
  says_completed(const std::filesystem::path &file)
  {
    const auto json =
      nlohmann::ordered_json::parse(std::ifstream(file), nullptr, false);
    return json.contains("status") && json["status"] == "completed";
  }
} // namespace pentaflow::inline output
