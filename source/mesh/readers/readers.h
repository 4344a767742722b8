#pragma once

#include <filesystem>
#include <string>

#include "mesh_format.h"

// Our own parsers, as the fuzzers call them. See MeshFormat::read.
namespace pentaflow::inline mesh
{


  ElementMesh
  read_mixd(const std::filesystem::path &minf, unsigned int dimension);

  ElementMesh
  read_mfem(const std::string &contents, unsigned int dimension);

  ElementMesh
  read_su2(MeshFile &file);

  ElementMesh
  read_fluent(MeshFile &file);

  ElementMesh
  read_vtk(MeshFile &file);

  ElementMesh
  read_vtu(MeshFile &file);

  /// Asks for the contents of the folder's files by their names.
  ElementMesh
  read_openfoam(
    const MeshFile                                        &file,
    const std::function<std::string(const std::string &)> &contents_of);
} // namespace pentaflow::inline mesh
