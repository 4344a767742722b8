#include "patterns.h"

#include <pentaflow/base/text.h>

#include <algorithm>
#include <climits>

namespace pentaflow::inline base
{
  namespace
  {
    namespace Patterns = dealii::Patterns;

    /// One of deal.II's patterns, which @p also takes what only we can read.
    template <typename Base>
    class Wider : public Base
    {
    public:
      Wider(const Base &base, std::function<bool(const std::string &)> also)
        : Base(base)
        , takes(std::move(also))
      {
      }

      bool
      match(const std::string &text) const override
      {
        return text.empty() || Base::match(text) || takes(text);
      }

      std::unique_ptr<Patterns::PatternBase>
      clone() const override
      {
        return std::make_unique<Wider>(*this);
      }

    private:
      std::function<bool(const std::string &)> takes;
    };

    /// Whatever is no plain number counts as a formula.
    template <typename Number>
    Wider<Number>
    or_formula(const Number &range)
    {
      return {range,
              [](const std::string &text) { return !Number().match(text); }};
    }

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
    const auto real      = or_formula(Patterns::Double());
    const auto is_option = [options =
                              pattern.options](const std::string &text) {
      return std::ranges::count(options, text) > 0;
    };
    switch (pattern.kind)
      {
        case Pattern::text:
          break;
        case Pattern::boolean:
          return Wider(Patterns::Bool(), is_option).clone();
        case Pattern::selection:
          return Wider(Patterns::Selection(join(pattern.options, "|")),
                       is_option)
            .clone();
        case Pattern::whole_number:
          return or_formula(Patterns::Integer(
                              std::min<unsigned int>(pattern.lowest, INT_MAX),
                              std::min<unsigned int>(pattern.highest, INT_MAX)))
            .clone();
        case Pattern::real:
          return real.clone();
        case Pattern::positive_real:
          return or_formula(Patterns::Double(0)).clone();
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
  in_own_spelling(const Pattern &pattern, const std::string &value)
  {
    if (const auto truth = to_boolean(unquote(value));
        truth && pattern.kind == Pattern::boolean)
      return *truth ? "true" : "false";
    for (const std::string &option : pattern.options)
      if (same_name(option, unquote(value)))
        return option;
    return value;
  }

} // namespace pentaflow::inline base
