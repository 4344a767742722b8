#include <pentaflow/base/error.h>
#include <pentaflow/base/text.h>
#include <pentaflow/mesh/boundary_names.h>

#include <algorithm>

namespace pentaflow::inline mesh
{
  std::optional<unsigned int>
  boundary_number(const std::string              &name,
                  const std::vector<std::string> &names)
  {
    auto found = std::ranges::find(names, name);
    if (found == names.end())
      found = std::ranges::find_if(names, [&](const std::string &candidate) {
        return same_name(candidate, name);
      });
    if (found == names.end())
      return std::nullopt;
    return static_cast<unsigned int>(found - names.begin());
  }

  std::vector<unsigned int>
  boundary_numbers(const std::vector<std::string>                 &wanted,
                   const std::vector<std::string>                 &names,
                   const std::function<void(const std::string &)> &refuse)
  {
    std::vector<unsigned int> numbers;
    for (const std::string &name : wanted)
      if (const auto number = boundary_number(name, names); !number)
        refuse(concatenate("The mesh has no boundary '",
                           name,
                           "'. Did you mean '",
                           nearest(name, names),
                           "'? It has: ",
                           join(names),
                           "."));
      else if (std::ranges::count(numbers, *number) == 0)
        numbers.push_back(*number);
    return numbers;
  }
} // namespace pentaflow::inline mesh
