#include "fuzz.h"

#include <cstdint>
#include <cstdlib>
#include <fstream>

namespace pentaflow
{
  namespace
  {
    struct ScratchFolder
    {
      ScratchFolder()
      {
        if (mkdtemp(name.data()) == nullptr)
          std::abort();
      }

      ~ScratchFolder()
      {
        std::error_code ignored;
        std::filesystem::remove_all(name, ignored);
      }

      std::string name = std::filesystem::temp_directory_path() / "fuzz-XXXXXX";
    };
  } // namespace

  std::filesystem::path
  scratch_file(const std::string &name, const std::string_view bytes)
  {
    static const ScratchFolder folder;
    auto                       file = std::filesystem::path(folder.name) / name;
    // Overwriting in place would make some file systems wait for the disk.
    std::filesystem::remove(file);
    std::ofstream(file, std::ios::binary) << bytes;
    return file;
  }
} // namespace pentaflow

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer calls it.
extern "C" int
LLVMFuzzerTestOneInput(const std::uint8_t *data, const std::size_t size)
{
  try
    {
      pentaflow::read_fuzzed({data, data + size});
    }
  catch (const pentaflow::Error &error)
    {
      if (error.status != pentaflow::ExitStatus::bad_input)
        throw;
    }
  return 0;
}
