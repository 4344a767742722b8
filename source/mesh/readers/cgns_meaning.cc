#include "cgns_meaning.h"

#include <pentaflow/base/text.h>

#include <algorithm>

namespace pentaflow::inline mesh
{
  namespace
  {
    /// Empty if there is none. The file may give it as a path.
    std::string
    family_of(const CgnsNode &condition)
    {
      const CgnsNode *family = condition.find("FamilyName");
      return family == nullptr || family->text == "Unspecified" ?
               "" :
               family->text.substr(family->text.rfind('/') + 1);
    }

    /// Those of mass, length, time, temperature and angle have 32 letters each.
    std::optional<double>
    metres_in(const std::string &units)
    {
      constexpr std::size_t                      width  = 32;
      static const std::map<std::string, double> metres = {
        {"Meter", 1},
        {"Centimeter", 0.01},
        {"Millimeter", 0.001},
        {"Foot", 0.3048},
        {"Inch", 0.0254}};
      const auto found =
        metres.find(trim(units.substr(std::min(width, units.size()), width)));
      return found == metres.end() ? std::nullopt :
                                     std::optional(found->second);
    }
  } // namespace

  CgnsConditions::CgnsConditions(const CgnsNode &base)
  {
    for (const CgnsNode *family : base.all("Family_t"))
      for (const CgnsNode *type : family->all("FamilyBC_t"))
        family_types[family->name] = type->text;
    for (const CgnsNode *zone : base.all("Zone_t"))
      if (const CgnsNode *all = zone->find("ZoneBC"))
        for (const CgnsNode *condition : all->all("BC_t"))
          if (family_of(*condition).empty())
            own_types[condition->name].insert(condition->text);
  }

  std::string
  CgnsConditions::name_of(const CgnsNode &condition) const
  {
    if (std::string family = family_of(condition); !family.empty())
      return family;
    return own_types.at(condition.name).size() > 1 ?
             condition.name + " " + condition.text :
             condition.name;
  }

  bool
  CgnsConditions::is_physical(const CgnsNode &condition) const
  {
    const auto         family = family_types.find(family_of(condition));
    const std::string &type =
      condition.text == "FamilySpecified" && family != family_types.end() ?
        family->second :
        condition.text;
    return type.starts_with("BC") && !type.starts_with("BCType") &&
           type != "BCGeneral";
  }

  CgnsLength
  length_of_coordinates(const std::vector<const CgnsNode *> &path)
  {
    CgnsLength  length;
    std::string data_class = "Dimensional";
    for (const CgnsNode *node : path)
      {
        if (const CgnsNode *units = node->find("DimensionalUnits"))
          length.unit = metres_in(units->text);
        if (const CgnsNode *given = node->find("DataClass"))
          data_class = given->text;
      }

    const CgnsNode *conversion = path.back()->find("DataConversion");
    if (data_class == "NormalizedByDimensional" && conversion != nullptr &&
        conversion->numbers.size() == 2)
      return {conversion->numbers[0], conversion->numbers[1], length.unit};
    const bool is_pure_number = data_class.starts_with("Normalized") ||
                                data_class.starts_with("Nondimensional");
    return is_pure_number ? CgnsLength() : length;
  }
} // namespace pentaflow::inline mesh
