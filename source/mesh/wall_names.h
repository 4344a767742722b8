#pragma once

#include <pentaflow/base/text.h>

#include <set>
#include <string>

namespace pentaflow::inline mesh
{
  struct CaseInsensitiveLess
  {
    bool
    operator()(const std::string &a, const std::string &b) const
    {
      return lower_case(a) < lower_case(b);
    }
  };

  /// The names whose faces inside the domain are walls with two sides.
  using WallNames = std::set<std::string, CaseInsensitiveLess>;
} // namespace pentaflow::inline mesh
