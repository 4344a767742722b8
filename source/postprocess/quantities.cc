#include <pentaflow/base/registry.h>
#include <pentaflow/postprocess/piece.h>
#include <pentaflow/postprocess/quantities.h>

#include <algorithm>
#include <set>

namespace pentaflow::inline postprocess
{
  namespace
  {
    constexpr const char *eddy_viscosity = "eddy viscosity",
                         *wall_distance  = "wall distance";

    Registry<QuantityFactories> &
    registry()
    {
      static Registry<QuantityFactories> quantities = [] {
        Registry<QuantityFactories> of_turbulence;
        of_turbulence.add(eddy_viscosity, {});
        of_turbulence.add(wall_distance, {});
        return of_turbulence;
      }();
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

  Quantities::Quantities(const Parameter      &names,
                         const ExtensionInput &input,
                         const bool            is_turbulent)
  {
    std::set<std::string> taken = {substeps_array};
    for (const Piece::Array &array : gas_arrays())
      taken.insert(array.name);

    for (const std::string &spelt : names.names())
      {
        const auto &[name, factories] = registry().find(spelt, names);
        const QuantityInput own = {{input.section.subsection(capitalized(name)),
                                    input.dimension,
                                    input.gas,
                                    input.is_axisymmetric},
                                   array_name(name)};
        if (!taken.insert(own.name).second)
          names.refuse("The fields would have '" + name +
                       "' twice. Name it only once.");
        if (name == eddy_viscosity || name == wall_distance)
          {
            if (!is_turbulent)
              names.refuse("'" + name + "' needs a Turbulence/Model.");
            (name == wall_distance ? has_wall_distance : has_eddy_viscosity) =
              true;
            continue;
          }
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
