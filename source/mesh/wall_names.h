#pragma once

#include <pentaflow/base/text.h>

#include <set>
#include <string>

namespace pentaflow::inline mesh
{
  /// The names whose faces inside the domain are walls with two sides, in any
  /// letter case.
  class WallNames
  {
  public:
    void
    add(const std::string &name)
    {
      names.insert(lower_case(name));
    }

    void
    add(const WallNames &others)
    {
      names.insert(others.names.begin(), others.names.end());
    }

    bool
    has(const std::string &name) const
    {
      return names.contains(lower_case(name));
    }

  private:
    std::set<std::string> names;
  };
} // namespace pentaflow::inline mesh
