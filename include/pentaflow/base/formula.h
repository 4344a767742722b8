#pragma once

#include <pentaflow/base/field.h>

#include <map>
#include <span>
#include <string>
#include <vector>

namespace pentaflow
{
  /// The names that formulas may use beside x, y, z, t and pi.
  class Symbols
  {
  public:
    /// Both refuse a name that is taken, or that a formula could not hold.
    void
    define(const std::string &name, double value);
    void
    define(const std::string &name, const Field &field);

    /**
     * Compiles a formula. One that depends on neither place nor time gives a
     * constant field. An input error says what is wrong, but not where.
     */
    Field
    compile(const std::string &formula) const;

    /// The same with up to three other @p variables in the place of x, y, z and
    /// t. They are the first coordinates of the field's point, which any named
    /// field gets as it is.
    Field
    compile(const std::string              &formula,
            const std::vector<std::string> &variables) const;

    /// A function of any number of values.
    using Function = std::function<double(std::span<const double>)>;

    /// The same with any number of @p variables, whose values come in that
    /// order.
    Function
    compile_function(const std::string              &formula,
                     const std::vector<std::string> &variables) const;

    /// A @p function that formulas may call with so many arguments.
    void
    define(const std::string &name,
           unsigned int       n_arguments,
           const Function    &function);

    /// Whether it is the name of a number or a field.
    bool
    contains(const std::string &name) const
    {
      return fields.find(name) != fields.end();
    }

  private:
    std::map<std::string, Field>                             fields;
    std::map<std::string, std::pair<unsigned int, Function>> functions;
  };
} // namespace pentaflow
