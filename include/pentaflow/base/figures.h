#pragma once

#include <map>
#include <string>

namespace pentaflow
{
  /// Single results of a run, by name, for the screen and for `summary.json`.
  using Figures = std::map<std::string, double>;
} // namespace pentaflow
