#pragma once

#include "fuzz.h"
#include "mesh/readers/readers.h"

namespace pentaflow
{
  /// The first byte of a mesh's input chooses its dimension: '1' to '4'.
  inline unsigned int
  dimension_of(const std::string &bytes)
  {
    return 1 + (static_cast<unsigned char>(bytes[0]) + 3) % 4;
  }

  /// What a reader accepts must be safe for the checks that follow it.
  inline void
  check_mesh(ElementMesh elements, const unsigned int dimension)
  {
    drop_unused_points(elements);
    make_simplices(elements, dimension == 4, {});
  }

  inline void
  check_reader(ElementMesh (*read)(MeshFile &), const std::string &bytes)
  {
    if (bytes.empty())
      return;
    MeshFile file = {{}, bytes.substr(1), dimension_of(bytes), {}};
    check_mesh(read(file), file.dimension);
  }
} // namespace pentaflow
