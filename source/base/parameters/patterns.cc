#include "patterns.h"

#include <pentaflow/base/error.h>
#include <pentaflow/base/text.h>

#include <algorithm>
#include <climits>

namespace pentaflow::inline base
{
  namespace
  {
    namespace Patterns = dealii::Patterns;

    /// Also matches an empty text. If it is a pattern of numbers, whatever is
    /// no plain number counts as a formula, which its conversion checks.
    template <typename Base>
    struct Lenient : Base
    {
      using Base::Base;

      bool
      match(const std::string &text) const override
      {
        if constexpr (std::is_base_of_v<Patterns::Selection, Base>)
          return Base::match(text) || unquote(text).empty();
        else
          return Base::match(text) || !Base().match(text);
      }

      std::unique_ptr<Patterns::PatternBase>
      clone() const override
      {
        return std::make_unique<Lenient>(*this);
      }
    };

    /// A field, which only its compilation can judge.
    struct FormulaPattern : Patterns::Anything
    {
      std::string
      description(const OutputStyle /*style*/) const override
      {
        return "[Formula of x, y, z, t]";
      }

      std::unique_ptr<Patterns::PatternBase>
      clone() const override
      {
        return std::make_unique<FormulaPattern>();
      }
    };

    Patterns::List
    list_of(const Patterns::PatternBase &item, const char *separator = ",")
    {
      return {item, 0, Patterns::List::max_int_value, separator};
    }
  } // namespace

  std::unique_ptr<Patterns::PatternBase>
  to_deal_ii(const Pattern &pattern)
  {
    const Lenient<Patterns::Double> real;
    switch (pattern.kind)
      {
        case Pattern::text:
          break;
        case Pattern::boolean:
          return Lenient<Patterns::Bool>().clone();
        case Pattern::selection:
          return Lenient<Patterns::Selection>(join(pattern.options, "|"))
            .clone();
        case Pattern::whole_number:
          return Lenient<Patterns::Integer>(
                   std::min<unsigned int>(pattern.lowest, INT_MAX),
                   std::min<unsigned int>(pattern.highest, INT_MAX))
            .clone();
        case Pattern::real:
          return real.clone();
        case Pattern::positive_real:
          return Lenient<Patterns::Double>(0).clone();
        case Pattern::field:
          return FormulaPattern().clone();
        case Pattern::vector_field:
          return list_of(FormulaPattern(), ";").clone();
        case Pattern::file:
          return Patterns::FileName().clone();
        case Pattern::folder:
          return Patterns::DirectoryName().clone();
        case Pattern::reals:
          return list_of(real).clone();
        case Pattern::names:
          return list_of(Patterns::Anything()).clone();
        case Pattern::files:
          return list_of(Patterns::FileName()).clone();
        case Pattern::points:
          return list_of(list_of(real), ";").clone();
        case Pattern::segments:
          return list_of(list_of(list_of(real), ":"), ";").clone();
      }
    return Patterns::Anything().clone();
  }

  std::string
  canonical_spelling(const Pattern &pattern, const std::string &value)
  {
    const std::string word = unquote(value);
    if (const auto truth = to_boolean(word);
        truth && pattern.kind == Pattern::boolean)
      return *truth ? "true" : "false";
    for (const std::string &option : pattern.options)
      if (same_name(option, word))
        return option;
    return value;
  }

  std::string
  requirement(const Pattern &pattern)
  {
    if (pattern.kind == Pattern::boolean)
      return "It must be true or false.";
    if (pattern.kind == Pattern::selection)
      return "It must be one of: " + join(pattern.options) + ".";
    if (pattern.kind == Pattern::whole_number)
      return concatenate("It must be a whole number from ",
                         pattern.lowest,
                         " to ",
                         pattern.highest,
                         ".");
    return "It must be positive.";
  }
} // namespace pentaflow::inline base
