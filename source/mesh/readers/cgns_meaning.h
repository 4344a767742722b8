#pragma once

#include <map>
#include <optional>
#include <set>

#include "cgns_tree.h"

namespace pentaflow::inline mesh
{
  /// What the boundary conditions of a CGNS base are called, and are.
  class CgnsConditions
  {
  public:
    explicit CgnsConditions(const CgnsNode &base);

    /// That of its family, or else its own. Where zones use that for different
    /// types, the type follows it.
    std::string
    name_of(const CgnsNode &condition) const;

    /// Whether its type bounds the gas, and is more than a label.
    bool
    is_physical(const CgnsNode &condition) const;

  private:
    std::map<std::string, std::string> family_types;

    /// By the names of conditions without a family.
    std::map<std::string, std::set<std::string>> own_types;
  };

  /// A stored coordinate times the factor, plus the offset, is one in the unit.
  struct CgnsLength
  {
    double factor = 1, offset = 0;

    /// In metres.
    std::optional<double> unit;
  };

  /// Of an array of coordinates, which ends the @p path from its base on. What
  /// a node declares holds for those below it.
  CgnsLength
  length_of_coordinates(const std::vector<const CgnsNode *> &path);
} // namespace pentaflow::inline mesh
