#include <pentaflow/base/parameter_store.h>
#include <pentaflow/base/text.h>

#include <deal.II/base/parameter_handler.h>

#include "patterns.h"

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
    Parameter           parameter(*parameters, path);
    parameters->declared.insert_or_assign(
      path, ParameterStore::Declaration{pattern, default_value});

    dealii::ParameterHandler &prm = parameters->handler_at(path);
    prm.declare_entry(name, default_value, *to_deal_ii(pattern), help);
    try
      {
        if (const Statement *statement = parameters->find(path))
          prm.set(name, canonical_spelling(pattern, statement->value));
      }
    catch (const dealii::ParameterHandler::ExcValueDoesNotMatchPattern &)
      {
        parameter.refuse(requirement(pattern));
      }
    return parameter;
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
          parameters->same_path(statement.path, full_name, full_name.size()))
        names.insert(statement.path.back());
    return {names.begin(), names.end()};
  }
} // namespace pentaflow
