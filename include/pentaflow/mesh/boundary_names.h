#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace pentaflow::inline mesh
{
  /// The place of a name among @p names; failing that, in another letter case.
  std::optional<unsigned int>
  boundary_number(const std::string              &name,
                  const std::vector<std::string> &names);

  /// Those of the @p wanted names, each once. Calls @p refuse with the reason
  /// if one is missing.
  std::vector<unsigned int>
  boundary_numbers(const std::vector<std::string>                 &wanted,
                   const std::vector<std::string>                 &names,
                   const std::function<void(const std::string &)> &refuse);
} // namespace pentaflow::inline mesh
