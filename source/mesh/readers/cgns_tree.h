#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace pentaflow::inline mesh
{
  /// A node of the tree that a CGNS file holds.
  struct CgnsNode
  {
    /// Null if there is none.
    const CgnsNode *
    find(std::string_view child_name) const;

    /// Refuses a file that lacks it.
    const CgnsNode &
    at(std::string_view child_name) const;

    std::vector<const CgnsNode *>
    all(std::string_view child_label) const;

    std::string           name, label, text;
    std::vector<double>   numbers;
    std::vector<CgnsNode> children;
  };

  /// The nodes that describe the mesh. The library's low level reads them, as
  /// its high level refuses files of a later version than its own.
  CgnsNode
  read_cgns_tree(const std::filesystem::path &file);
} // namespace pentaflow::inline mesh
