#pragma once

#include <algorithm>

#include "fuzz.h"
#include "mesh/readers/mesh_format.h"

namespace pentaflow
{
  /// The first byte of a mesh's input chooses its dimension: '1' to '4'.
  inline unsigned int
  dimension_of(const std::string &bytes)
  {
    return 1 + (static_cast<unsigned char>(bytes[0]) + 3) % 4;
  }

  /// What the reader of a @p format accepts must be safe for the checks that
  /// follow it.
  inline void
  check_file(const std::string &format, MeshFile file)
  {
    ElementMesh elements = mesh_formats().all().find(format)->second.read(file);
    drop_unused_points(elements);
    make_simplices(elements, file.dimension == 4, {});
  }

  inline void
  check_reader(const std::string &format, const std::string &bytes)
  {
    if (!bytes.empty())
      check_file(format, {{}, bytes.substr(1), dimension_of(bytes), {}});
  }

  /// The files of these @p names follow each other, with "@@" between them.
  inline void
  check_folder(const std::string              &format,
               const std::vector<std::string> &names,
               const std::string              &bytes)
  {
    if (bytes.empty())
      return;

    std::filesystem::path folder;
    std::size_t           start = 1;
    for (const std::string &name : names)
      {
        const std::size_t end = std::min(bytes.find("@@", start), bytes.size());
        std::string       part = bytes.substr(start, end - start);
        // Without slashes, minf can name no file outside the private folder.
        if (name == "minf")
          std::replace(part.begin(), part.end(), '/', '_');
        folder = scratch_file(name, part).parent_path();
        start  = std::min(end + 2, bytes.size());
      }
    check_file(format, {folder, "", dimension_of(bytes), {}});
  }
} // namespace pentaflow
