#include "mesh.h"

/// The files follow each other as they are asked for, with "@@" between them.
void
pentaflow::read_fuzzed(const std::string &bytes)
{
  check_reader(
    [](MeshFile &file) {
      std::size_t start = 0;
      return read_openfoam(file, [&](const std::string &) {
        std::string part =
          file.contents.substr(start, file.contents.find("@@", start) - start);
        start = std::min(start + part.size() + 2, file.contents.size());
        return part;
      });
    },
    bytes);
}
