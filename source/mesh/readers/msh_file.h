#pragma once

#include <string>

namespace pentaflow::inline mesh
{
  /// A Gmsh mesh file that is safe to hand to Gmsh.
  struct MshFile
  {
    double version = 0;

    /// Only the sections that describe the mesh.
    std::string contents;
  };

  /**
   * Gmsh runs what is no mesh as a script, and allocates what a header
   * promises. This refuses such @p contents, and those that are cut off.
   */
  MshFile
  screen_msh(std::string contents);
} // namespace pentaflow::inline mesh
