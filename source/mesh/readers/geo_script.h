#pragma once

#include <string>

namespace pentaflow::inline mesh
{
  /// The @p name is in lower case.
  inline bool
  is_script_name(const std::string &name)
  {
    return name.ends_with(".geo") || name.ends_with(".geo.gz");
  }

  /**
   * A Gmsh @p script with each `Exit;`, which would end the whole program,
   * turned into an `Abort;`, which ends only the script. Comments, strings and
   * the numbers of lines stay as they are.
   */
  std::string
  without_exits(const std::string &script);
} // namespace pentaflow::inline mesh
