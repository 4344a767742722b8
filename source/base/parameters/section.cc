#include <pentaflow/base/parameter_store.h>
#include <pentaflow/base/text.h>

#include "parameter_listing.h"

namespace pentaflow
{
  namespace
  {
    ParameterPath
    extended(ParameterPath path, const std::string &name)
    {
      path.push_back(name);
      return path;
    }
  } // namespace

  Section::Section(ParameterStore &store, std::vector<std::string> path)
    : parameters(&store)
    , full_name(std::move(path))
  {
    store.sections.insert(full_name);
  }

  Section
  Section::subsection(const std::string &name) const
  {
    return {*parameters, extended(full_name, name)};
  }

  Parameter
  Section::declare(const std::string &name,
                   const std::string &default_value,
                   const Pattern     &pattern,
                   const std::string &help) const
  {
    const ParameterPath path = extended(full_name, name);
    parameters->declared.insert_or_assign(
      path, ParameterStore::Declaration{default_value, pattern});
    parameters->listing->declare(path, default_value, pattern, help);
    if (const Statement *statement = parameters->find(path))
      parameters->listing->set(path, pattern, statement->value);
    return {*parameters, path};
  }

  std::string
  Section::peek(const std::string &name) const
  {
    const Statement *statement = parameters->find(extended(full_name, name));
    return statement != nullptr ? unquote(statement->value) : "";
  }

  std::vector<std::string>
  Section::subsection_names() const
  {
    parameters->collections.insert(full_name);
    std::set<std::string> names;
    for (const Statement &statement : parameters->statements)
      if (statement.opens_subsection &&
          statement.path.size() == full_name.size() + 1 &&
          parameters->agree(statement.path, full_name, full_name.size()))
        names.insert(statement.path.back());
    return {names.begin(), names.end()};
  }
} // namespace pentaflow
