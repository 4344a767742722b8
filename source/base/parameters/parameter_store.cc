#include <pentaflow/base/error.h>
#include <pentaflow/base/parameter_store.h>
#include <pentaflow/base/tables.h>
#include <pentaflow/base/text.h>

#include <deal.II/base/parameter_handler.h>

#include <algorithm>

#include "formula_syntax.h"

namespace pentaflow
{
  namespace
  {
    ParameterPath
    first_names(const ParameterPath &path, const std::size_t length)
    {
      return {path.begin(), path.begin() + static_cast<std::ptrdiff_t>(length)};
    }

    std::string
    place_of(const ParameterPath &path)
    {
      if (path.size() == 1)
        return "the top level";
      return "'" + join(first_names(path, path.size() - 1), "/") + "'";
    }

    /// The `parameters.prm` of earlier releases hold the defaults of options
    /// that are gone.
    bool
    is_former_default(const Statement &statement)
    {
      const std::string line =
        join(statement.path, "/") + "=" + statement.value;
      return same_name(line, "Solver/Quadrature=automatic") ||
             same_name(line, "Solver/Body walls=calm");
    }
  } // namespace

  ParameterStore::ParameterStore(const std::string &text)
    : handler(std::make_unique<dealii::ParameterHandler>())
    , statements(parse_parameter_text(text, "parameters"))
  {
  }

  ParameterStore::~ParameterStore() = default;

  void
  ParameterStore::add(const std::vector<Statement> &overrides)
  {
    statements.insert(statements.end(), overrides.begin(), overrides.end());
  }

  void
  ParameterStore::add_defaults(const std::vector<Statement> &defaults)
  {
    statements.insert(statements.begin(), defaults.begin(), defaults.end());
  }

  Section
  ParameterStore::root()
  {
    return {*this, {}};
  }

  void
  ParameterStore::read_constants()
  {
    const Parameter constants = root().declare(
      "Constants",
      "",
      Pattern::names,
      "Names for formulas, like: p0 = 1e5, p1 = 2*p0. Each may use earlier "
      "ones.");
    read_tables(*this);
    if (!constants.given())
      return;

    bool uses_eulers_number = false;
    for (const std::string &item : split(constants.text(), ','))
      try
        {
          const std::size_t equals = item.find('=');
          if (equals == std::string::npos)
            throw input_error("Write each constant as NAME = VALUE, with a "
                              "point as the decimal mark.");
          const std::string name    = trim(item.substr(0, equals));
          const std::string formula = trim(item.substr(equals + 1));
          const Field       value   = formula_symbols.compile(formula);
          uses_eulers_number |=
            std::ranges::count(tokens_of(formula), "e") > 0 &&
            !formula_symbols.contains("e");
          if (name == "e" && uses_eulers_number)
            throw input_error("'e' is used before it is defined. Put it first, "
                              "or write exp(1) for Euler's number.");
          if (!value.is_constant())
            throw input_error("A constant cannot depend on x, y, z or t.");
          formula_symbols.define(name, value);
        }
      catch (const Error &error)
        {
          constants.refuse(concatenate("At '", item, "': ", error.what()));
        }
  }

  dealii::ParameterHandler &
  ParameterStore::handler_at(const ParameterPath &path)
  {
    for (; depth > 0; --depth)
      handler->leave_subsection();
    // With the quotes, the printed parameters can be read again.
    for (; depth + 1 < path.size(); ++depth)
      handler->enter_subsection(quote_if_needed(path[depth]));
    return *handler;
  }

  bool
  ParameterStore::same_path(const ParameterPath &spelt,
                            const ParameterPath &known,
                            const std::size_t    length) const
  {
    if (spelt.size() < length || known.size() < length)
      return false;
    for (std::size_t i = 0; i < length; ++i)
      if (spelt[i] != known[i] && (!same_name(spelt[i], known[i]) ||
                                   collections.contains(first_names(known, i))))
        return false;
    return true;
  }

  const Statement *
  ParameterStore::find(const ParameterPath &path) const
  {
    for (auto s = statements.rbegin(); s != statements.rend(); ++s)
      if (!s->opens_subsection && s->path.size() == path.size() &&
          same_path(s->path, path, path.size()))
        return &*s;
    return nullptr;
  }

  std::vector<std::string>
  ParameterStore::siblings(const Statement &statement) const
  {
    const ParameterPath     &spelt = statement.path;
    std::vector<std::string> names;
    const auto               consider = [&](const ParameterPath &known) {
      if (known.size() == spelt.size() &&
          same_path(spelt, known, spelt.size() - 1))
        names.push_back(known.back());
    };
    if (statement.opens_subsection)
      std::ranges::for_each(sections, consider);
    else
      for (const auto &parameter : declared)
        consider(parameter.first);
    return names;
  }

  bool
  ParameterStore::is_declared(const Statement &statement) const
  {
    return std::ranges::any_of(siblings(statement), [&](const auto &name) {
      return same_name(name, statement.path.back());
    });
  }

  void
  ParameterStore::refuse_undeclared() const
  {
    for (const Statement &statement : statements)
      {
        if (is_declared(statement) || is_former_default(statement))
          continue;

        const ParameterPath &path = statement.path;
        const bool           is_field =
          !statement.opens_subsection &&
          std::ranges::any_of(collections, [&](const auto &known) {
            return path.size() == known.size() + 2 &&
                   same_path(path, known, known.size());
          });
        // An empty value takes back a field that another type had.
        if (is_field && find(path)->value.empty())
          continue;

        const auto  known = siblings(statement);
        const auto  guess = nearest(path.back(), known);
        const char *kind =
          statement.opens_subsection ? "subsection" : "parameter";
        std::string remedy = "Remove it, or move it to where it belongs.";
        if (!known.empty() && is_near_miss(path.back(), guess))
          remedy = concatenate("Did you mean '", guess, "'?");
        else if (!known.empty())
          remedy = concatenate(is_field ? "With this type it takes only: " :
                                          "It has: ",
                               join(known),
                               ".");
        throw input_error(statement.origin,
                          ": There is no ",
                          kind,
                          " '",
                          path.back(),
                          "' in ",
                          place_of(path),
                          ". ",
                          remedy);
      }
  }

  std::string
  ParameterStore::near_miss(const ParameterPath &missing) const
  {
    for (const Statement &statement : statements)
      {
        const ParameterPath &path  = statement.path;
        const std::size_t    level = path.size() - 1;
        if (path.size() > missing.size() || !same_path(path, missing, level) ||
            collections.contains(first_names(missing, level)) ||
            is_declared(statement))
          continue;

        // Parts that read later may yet declare it, so only a likeness counts.
        const std::string guess = statement.opens_subsection ?
                                    missing[level] :
                                    nearest(path.back(), siblings(statement));
        if (is_near_miss(path.back(), guess))
          return concatenate(" Is '",
                             path.back(),
                             "' (",
                             statement.origin,
                             ") meant to be '",
                             guess,
                             "'?");
        if (level + 1 < missing.size() &&
            same_name(path.back(), missing.back()))
          return concatenate(" The '",
                             path.back(),
                             "' at ",
                             statement.origin,
                             " is not in ",
                             place_of(missing),
                             ".");
      }
    return "";
  }

  void
  declare_only(const std::function<void()> &read)
  {
    try
      {
        read();
      }
    catch (const Error &error)
      {
        if (error.status != ExitStatus::bad_input)
          throw;
      }
  }
} // namespace pentaflow
