#include <pentaflow/base/error.h>
#include <pentaflow/base/text.h>
#include <pentaflow/boundary/boundary_conditions.h>

#include <algorithm>

#include "far_field.h"
#include "opening.h"
#include "periodic.h"
#include "prescribed.h"
#include "slip.h"
#include "wall.h"

namespace pentaflow
{
  namespace
  {
    const std::string section_name = "Boundary conditions";

    template <typename Type>
    std::shared_ptr<const Condition>
    make(const Section &section, const unsigned int dimension)
    {
      return std::make_shared<Type>(section, dimension);
    }

    const std::vector<std::string> type_names = {"prescribed",
                                                 "wall",
                                                 "slip",
                                                 "far field",
                                                 "reservoir",
                                                 "outlet",
                                                 "periodic"};
    const std::array               makers     = {make<Prescribed>,
                                                 make<Wall>,
                                                 make<Slip>,
                                                 make<FarField>,
                                                 make<Reservoir>,
                                                 make<Outlet>,
                                                 make<Periodic>};

    std::shared_ptr<const Condition>
    read_condition(const Section     &section,
                   const unsigned int dimension,
                   const std::string &default_type)
    {
      const auto type = section.declare(
        "Type", default_type, "One of " + join(type_names) + ".");
      return makers[type.choice(type_names)](section, dimension);
    }

    const Periodic *
    as_periodic(const std::shared_ptr<const Condition> &condition)
    {
      return dynamic_cast<const Periodic *>(condition.get());
    }

    /// The candidate that is spelt like @p name, or else differs only in letter
    /// case.
    std::optional<std::string>
    spelling(const std::string              &name,
             const std::vector<std::string> &candidates)
    {
      if (std::ranges::find(candidates, name) != candidates.end())
        return name;
      for (const std::string &candidate : candidates)
        if (lower_case(candidate) == lower_case(name))
          return candidate;
      return {};
    }
  } // namespace

  BoundaryConditions::BoundaryConditions(const Section     &root,
                                         const unsigned int dimension)
  {
    const Section section = root.subsection(section_name);
    const auto    names   = section.subsection_names();
    for (const std::string &name : names)
      conditions[name] =
        read_condition(section.subsection(name), dimension, "");

    for (const std::string &name : names)
      if (const Periodic *periodic = as_periodic(conditions[name]))
        {
          const std::string partner =
            spelling(periodic->partner, names).value_or(periodic->partner);
          const auto entry =
            conditions.try_emplace(partner, std::make_shared<Periodic>(name))
              .first;
          const Periodic *other = as_periodic(entry->second);
          if (partner == name || other == nullptr ||
              lower_case(other->partner) != lower_case(name))
            throw input_error("The boundary '",
                              name,
                              "' is periodic with '",
                              partner,
                              "'. That must be another boundary, with no "
                              "condition of its own or with Partner = ",
                              name,
                              ".");
          conditions[name] = std::make_shared<Periodic>(partner);
        }
  }

  void
  BoundaryConditions::describe(const Section &root)
  {
    for (const std::string &type : type_names)
      try
        {
          read_condition(root.subsection(section_name)
                           .subsection("a boundary of type " + type),
                         3,
                         type);
        }
      catch (const Error &)
        {
          // Its required values are missing, but all are declared by now.
        }
  }

  std::vector<std::pair<std::string, std::string>>
  BoundaryConditions::periodic_pairs() const
  {
    std::vector<std::pair<std::string, std::string>> pairs;
    for (const auto &[name, condition] : conditions)
      if (const Periodic *periodic = as_periodic(condition);
          periodic != nullptr && name < periodic->partner)
        pairs.emplace_back(name, periodic->partner);
    return pairs;
  }

  std::vector<const Condition *>
  BoundaryConditions::match(
    const std::vector<std::string> &boundary_names) const
  {
    std::vector<const Condition *> matched(boundary_names.size());
    for (const auto &[name, condition] : conditions)
      {
        const auto boundary = spelling(name, boundary_names);
        if (!boundary)
          throw input_error(
            "There is a condition for '",
            name,
            "', but the mesh has no such boundary. Did you mean '",
            nearest(name, boundary_names),
            "'? Its boundaries are: ",
            join(boundary_names),
            ".");
        const Condition *&slot =
          matched[std::ranges::find(boundary_names, *boundary) -
                  boundary_names.begin()];
        if (slot != nullptr)
          throw input_error("The boundary '",
                            *boundary,
                            "' has two conditions, whose names differ in "
                            "letter case. Remove one.");
        slot = condition.get();
      }
    for (std::size_t b = 0; b < matched.size(); ++b)
      if (matched[b] == nullptr)
        throw input_error(
          "The boundary '",
          boundary_names[b],
          "' has no condition. Add a subsection of that name to '",
          section_name,
          "'. The mesh's boundaries are: ",
          join(boundary_names),
          ".");
    return matched;
  }
} // namespace pentaflow
