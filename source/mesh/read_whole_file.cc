#include <pentaflow/base/error.h>
#include <pentaflow/mesh/size_limit.h>

#include <fstream>

#include "readers.h"

namespace pentaflow
{
  std::string
  read_whole_file(const std::filesystem::path &file)
  {
    const std::string name = file.filename().string();
    std::error_code   failure;
    const auto        size = std::filesystem::file_size(file, failure);
    if (failure)
      throw input_error(
        "There is no file \"",
        name,
        "\" to read (",
        failure.message(),
        "). Check the path, which is relative to the file that names it.");
    if (size == 0)
      throw input_error(
        "The file \"", name, "\" is empty. Export the mesh again.");
    if (static_cast<double>(size) > memory_at_hand() / 4)
      throw input_error(
        "The file \"",
        name,
        "\" is too large for the memory at hand. Use a coarser mesh.");

    std::string contents(size, '\0');
    if (!std::ifstream(file, std::ios::binary)
           .read(contents.data(), static_cast<std::streamsize>(size)))
      throw input_error(
        "The file \"", name, "\" cannot be read. Check its permissions.");
    return contents;
  }
} // namespace pentaflow
