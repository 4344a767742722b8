#include <pentaflow/base/registry.h>
#include <pentaflow/postprocess/piece.h>
#include <pentaflow/postprocess/quantities.h>

#include <algorithm>
#include <set>

namespace pentaflow::inline postprocess
{
  namespace
  {
    Registry<QuantityFactories> &
    registry()
    {
      static Registry<QuantityFactories> quantities;
      return quantities;
    }

    std::string
    array_name(std::string name)
    {
      std::ranges::replace_if(
        name, [](const unsigned char c) { return std::isalnum(c) == 0; }, '_');
      return name;
    }
  } // namespace

  Quantities::Quantities(const Parameter &names, const ExtensionInput &input)
  {
    std::set<std::string> taken = {substeps_array};
    for (const Piece::Array &array : gas_arrays())
      taken.insert(array.name);

    for (const std::string &spelt : names.names())
      {
        const auto &[name, factories] = registry().find(spelt, names);
        const QuantityInput own = {{input.section.subsection(capitalized(name)),
                                    input.dimension,
                                    input.gas},
                                   array_name(name)};
        if (!taken.insert(own.name).second)
          names.refuse("The fields would have '" + name +
                       "' twice. Name it only once.");
        if (input.dimension == 1)
          std::get<0>(lists).push_back(std::get<0>(factories)(own));
        else if (input.dimension == 2)
          std::get<1>(lists).push_back(std::get<1>(factories)(own));
        else
          std::get<2>(lists).push_back(std::get<2>(factories)(own));
        is_empty = false;
      }
  }

  std::vector<std::string>
  Quantities::known()
  {
    return registry().names();
  }
} // namespace pentaflow::inline postprocess

void
pentaflow::register_quantity(const std::string       &name,
                             const QuantityFactories &factories)
{
  registry().add(name, factories);
}
