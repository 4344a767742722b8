#pragma once

#include <string>

namespace pentaflow::inline mesh
{
  /**
   * A Gmsh @p script with each `Exit;`, which would end the whole program,
   * turned into an `Abort;`, which ends only the script. Comments, strings and
   * the numbers of lines stay as they are.
   */
  std::string
  without_exits(const std::string &script);
} // namespace pentaflow::inline mesh
