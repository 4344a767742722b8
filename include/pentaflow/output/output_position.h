#pragma once

#include <cstdint>
#include <map>
#include <string>

namespace pentaflow::inline output
{
  /// The files of a result folder from which a run can go on.
  inline constexpr const char *state_file_name     = "state.bin";
  inline constexpr const char *newest_checkpoint   = "checkpoint.bin";
  inline constexpr const char *previous_checkpoint = "checkpoint-previous.bin";

  /// Of the files in a result folder that grow during a run, in bytes.
  using FileSizes = std::map<std::string, std::uint64_t>;

  /// How far the result folder had got.
  struct OutputPosition
  {
    FileSizes     file_sizes;
    std::uint64_t n_solutions = 0;

    /// Iterations that history.csv does not show yet.
    std::uint32_t unreported_newton = 0;
    std::uint32_t unreported_linear = 0;
  };
} // namespace pentaflow::inline output
