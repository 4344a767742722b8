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
} // namespace pentaflow::inline mesh
