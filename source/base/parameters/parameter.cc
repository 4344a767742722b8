#include <pentaflow/base/error.h>
#include <pentaflow/base/parameter_store.h>
#include <pentaflow/base/text.h>

#include <deal.II/base/parameter_handler.h>

#include <algorithm>
#include <cassert>
#include <cmath>

#include "patterns.h"

namespace pentaflow
{
  namespace
  {
    /// What @p compile returns. Its error gets the place of the @p parameter.
    template <typename Compile>
    auto
    compiled(const Parameter                &parameter,
             const Compile                  &compile,
             const std::vector<std::string> &variables = {})
    {
      try
        {
          return compile();
        }
      catch (const Error &error)
        {
          const std::string hint =
            " The formula may use " + join(variables) + " and the constants.";
          parameter.refuse(error.what() + (variables.empty() ? "" : hint));
        }
    }
  } // namespace

  Parameter::Parameter(ParameterStore &store, std::vector<std::string> path)
    : parameters(&store)
    , full_name(std::move(path))
  {
  }

  std::string
  Parameter::raw_value() const
  {
    return parameters->handler_at(full_name).get(full_name.back());
  }

  const Pattern &
  Parameter::pattern() const
  {
    return parameters->declared.at(full_name).pattern;
  }

  void
  Parameter::refuse(const std::string &reason) const
  {
    constexpr std::size_t longest_echo = 100;
    const Statement      *statement    = parameters->find(full_name);
    const std::string     value =
      statement != nullptr ? statement->value : raw_value();

    std::string message = join(full_name, "/");
    if (statement != nullptr)
      message = statement->origin + ": " + message;
    const bool is_empty = unquote(value).empty();
    if (is_empty)
      message += " is not set";
    else if (value.size() <= longest_echo)
      message += " = " + value;
    const bool is_set = statement != nullptr && !is_empty;
    throw input_error(
      message, ". ", reason, is_set ? "" : parameters->near_miss(full_name));
  }

  bool
  Parameter::given() const
  {
    return !unquote(raw_value()).empty();
  }

  std::string
  Parameter::text() const
  {
    if (!given())
      refuse(concatenate("This run needs it: add 'set ",
                         full_name.back(),
                         " = ...'",
                         full_name.size() > 1 ? " to that subsection." : "."));
    return unquote(raw_value());
  }

  bool
  Parameter::boolean() const
  {
    const std::optional<bool> value = to_boolean(text());
    if (!value)
      refuse(requirement(Pattern::boolean));
    return *value;
  }

  Field
  Parameter::to_field(const std::string &formula) const
  {
    Field field =
      compiled(*this, [&] { return parameters->symbols().compile(formula); });
    if (field.depends_on_time())
      parameters->unsteady_fields.emplace_back(full_name, field);
    return field;
  }

  Field
  Parameter::formula_of(const std::vector<std::string> &variables) const
  {
    const std::string formula = text();
    const auto        compile = [&] {
      return parameters->symbols().compile(formula, variables);
    };
    return compiled(*this, compile, variables);
  }

  std::vector<Symbols::Function>
  Parameter::functions_of(const std::vector<std::string> &variables,
                          const unsigned int              count) const
  {
    const std::vector<std::string> items = split(text(), ';');
    require_components(items.size(), count);

    std::vector<Symbols::Function> functions;
    for (const std::string &item : items)
      {
        const auto compile = [&] {
          return parameters->symbols().compile_function(item, variables);
        };
        functions.push_back(compiled(*this, compile, variables));
      }
    return functions;
  }

  void
  Parameter::require_components(const std::size_t  found,
                                const unsigned int wanted) const
  {
    if (found != wanted)
      refuse(concatenate("It needs ",
                         wanted,
                         " components, separated by ';', but has ",
                         found,
                         "."));
  }

  double
  Parameter::to_real(const std::string &formula) const
  {
    const Field value = to_field(formula);
    if (!value.is_constant())
      refuse("It cannot depend on x, y, z or t.");
    return value({});
  }

  Point
  Parameter::to_point(const std::string &list,
                      const unsigned int dimension) const
  {
    const auto coordinates = split(list, ',');
    if (coordinates.size() != dimension)
      refuse(concatenate("A point needs ",
                         dimension,
                         " coordinates here, separated by ',', but '",
                         list,
                         "' has ",
                         coordinates.size(),
                         "."));
    Point result = {};
    for (unsigned int i = 0; i < dimension; ++i)
      result[i] = to_real(coordinates[i]);
    return result;
  }

  double
  Parameter::real() const
  {
    const double value = to_real(text());
    if (pattern().kind == Pattern::positive_real && value <= 0)
      refuse(requirement(pattern()));
    return value;
  }

  unsigned int
  Parameter::integer() const
  {
    assert(pattern().kind == Pattern::whole_number);
    const double value = real();
    const double whole = std::round(value);
    if (std::abs(value - whole) > 1e-12 * whole || whole < pattern().lowest ||
        whole > pattern().highest)
      refuse(requirement(pattern()));
    return static_cast<unsigned int>(whole);
  }

  unsigned int
  Parameter::choice() const
  {
    assert(pattern().kind == Pattern::selection);
    const auto &options = pattern().options;
    const auto  chosen  = std::ranges::find(options, raw_value());
    if (chosen == options.end())
      refuse(requirement(pattern()));
    return static_cast<unsigned int>(chosen - options.begin());
  }

  std::vector<double>
  Parameter::reals() const
  {
    std::vector<double> values;
    for (const std::string &item : split(unquote(raw_value()), ','))
      values.push_back(to_real(item));
    return values;
  }

  std::vector<std::string>
  Parameter::names() const
  {
    if (!given())
      return {};
    std::vector<std::string> items = split(raw_value(), ',');
    for (std::string &item : items)
      {
        item = unquote(item);
        if (item.empty())
          refuse("An item of the list is empty. Remove the spare ','.");
      }
    return items;
  }

  std::vector<std::filesystem::path>
  Parameter::to_paths(const std::vector<std::string> &items) const
  {
    const Statement *statement = parameters->find(full_name);

    std::vector<std::filesystem::path> files;
    std::vector<std::string>           absolute;
    for (const std::string &item : items)
      {
        const auto file = std::filesystem::absolute(
          follow_path(statement != nullptr ? statement->folder : "", item));
        std::error_code failure;
        const auto      folder = weakly_canonical(file.parent_path(), failure);
        files.push_back(failure ? file : folder / file.filename());
        absolute.push_back(quote_if_needed(files.back().string()));
      }
    // The printed parameters then serve from any folder.
    parameters->handler_at(full_name).set(full_name.back(), join(absolute));
    return files;
  }

  std::vector<std::filesystem::path>
  Parameter::paths() const
  {
    return to_paths(names());
  }

  std::filesystem::path
  Parameter::path() const
  {
    return to_paths({text()}).front();
  }

  Point
  Parameter::point(const unsigned int dimension) const
  {
    return to_point(text(), dimension);
  }

  std::vector<Point>
  Parameter::points(const unsigned int dimension) const
  {
    std::vector<Point> result;
    for (const std::string &item : split(unquote(raw_value()), ';'))
      result.push_back(to_point(item, dimension));
    return result;
  }

  std::vector<std::array<Point, 2>>
  Parameter::segments(const unsigned int dimension) const
  {
    std::vector<std::array<Point, 2>> result;
    for (const std::string &item : split(unquote(raw_value()), ';'))
      {
        const auto ends = split(item, ':');
        if (ends.size() != 2)
          refuse("Write each line as 'POINT : POINT', with ';' between lines.");
        result.push_back(
          {{to_point(ends[0], dimension), to_point(ends[1], dimension)}});
      }
    return result;
  }

  Field
  Parameter::field() const
  {
    return to_field(text());
  }

  VectorField
  Parameter::vector_field(const unsigned int dimension) const
  {
    const PartialVectorField components = partial_vector_field(dimension);
    VectorField              result;
    for (unsigned int i = 0; i < dimension; ++i)
      if (const auto &component = components[i])
        result[i] = *component;
      else
        refuse("No component can be 'free' here. Give each a value.");
    return result;
  }

  PartialVectorField
  Parameter::partial_vector_field(const unsigned int dimension) const
  {
    std::vector<std::string> items = split(text(), ';');
    // A default of 0 serves in every dimension.
    if (text() == "0" &&
        parameters->declared.at(full_name).default_value == "0")
      items.assign(dimension, "0");
    require_components(items.size(), dimension);

    PartialVectorField result;
    for (unsigned int i = 0; i < dimension; ++i)
      if (!same_name(items[i], "free"))
        result[i] = to_field(items[i]);
    return result;
  }
} // namespace pentaflow
