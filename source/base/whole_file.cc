#include <pentaflow/base/error.h>
#include <pentaflow/base/whole_file.h>

#include <fstream>

namespace pentaflow::inline base
{
  std::string
  read_whole_file(const std::filesystem::path &file, const double most_bytes)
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
      throw input_error("The file \"", name, "\" is empty. Export it again.");
    if (static_cast<double>(size) > most_bytes)
      throw input_error("The file \"",
                        name,
                        "\" has more than ",
                        static_cast<std::uintmax_t>(most_bytes / 1e6),
                        " MB, which is too large. Export a coarser one.");

    std::string contents(size, '\0');
    if (!std::ifstream(file, std::ios::binary)
           .read(contents.data(), static_cast<std::streamsize>(size)))
      throw input_error(
        "The file \"", name, "\" cannot be read. Check its permissions.");
    return contents;
  }
} // namespace pentaflow::inline base
