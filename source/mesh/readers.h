#pragma once

#include <filesystem>
#include <string>

#include "element_mesh.h"

// The readers refuse a mesh whose dimension is not the given one. Their
// messages leave it to the caller to name the file.
namespace pentaflow
{
  /// The bytes of a regular file that is not empty.
  std::string
  read_whole_file(const std::filesystem::path &file);

  /// Runs a Gmsh script, and meshes its geometry.
  ElementMesh
  read_geo(const std::filesystem::path &file,
           unsigned int                 dimension,
           const Notes                 &notes);

  /// Takes the @p contents of a Gmsh mesh file. It never runs a script.
  ElementMesh
  read_msh(std::string contents, unsigned int dimension, const Notes &notes);

  ElementMesh
  read_mixd(const std::filesystem::path &minf, unsigned int dimension);

  ElementMesh
  read_mfem(const std::string &contents, unsigned int dimension);
} // namespace pentaflow
