#pragma once

#include <pentaflow/base/registry.h>

#include <filesystem>

#include "mesh/element_mesh.h"

namespace pentaflow::inline mesh
{
  /// The bytes of a mesh's file, if they fit into the memory.
  std::string
  read_mesh_bytes(const std::filesystem::path &file);

  /// What a reader is asked for.
  struct MeshFile
  {
    std::filesystem::path path;

    /// In UTF-8, without a byte-order mark. Empty if the name told the format.
    std::string contents;

    /// A mesh of another dimension is refused.
    unsigned int dimension;

    Notes notes;
  };

  /// A format of mesh files. A file belongs to the one that knows its name, and
  /// failing that to the one that knows its contents.
  struct MeshFormat
  {
    /// How to tell it, for the message on a file of no format.
    const char *mark;

    /// Gets the file's name in lower case, or "/" for a folder.
    bool (*knows_name)(const std::string &name) = nullptr;

    bool (*knows_contents)(const std::string &contents) = nullptr;

    /// Its messages leave it to the caller to name the file.
    ElementMesh (*read)(MeshFile &file);
  };

  /// The formats that `Mesh/File` may have.
  Registry<MeshFormat> &
  mesh_formats();

  /// Define one object of this type in the file of each reader.
  using RegisterMeshFormat = Register<MeshFormat, mesh_formats>;

  /// Finds the format of a @p file, and reads it.
  ElementMesh
  read_mesh_file(const std::filesystem::path &file,
                 unsigned int                 dimension,
                 const Notes                 &notes);
} // namespace pentaflow::inline mesh
