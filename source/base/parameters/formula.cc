#include <pentaflow/base/error.h>
#include <pentaflow/base/formula.h>
#include <pentaflow/base/text.h>

#include <muParser.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <list>
#include <memory>
#include <numbers>

namespace pentaflow
{
  namespace
  {
    constexpr std::size_t longest_formula = 4000;
    constexpr std::size_t longest_name    = 64;

    const std::array<const char *, 4> coordinate_names = {{"x", "y", "z", "t"}};

    bool
    is_digit(const char c)
    {
      return c >= '0' && c <= '9';
    }

    bool
    is_name_letter(const char c)
    {
      return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_';
    }

    bool
    is_one_of(const char c, const std::string_view letters)
    {
      return letters.find(c) != std::string_view::npos;
    }

    /// Rewrites what muParser does not take: 1.0d5, "sin (x)", & and |.
    std::string
    to_muparser(const std::string &formula)
    {
      std::string text;
      bool        in_name = false;
      for (std::size_t i = 0; i < formula.size(); ++i)
        {
          const char before = i > 0 ? formula[i - 1] : ' ';
          const char after  = formula[i + 1];
          char       c      = formula[i];
          if (c == '=' && after != '=' && !is_one_of(before, "<>=!"))
            throw input_error("A formula cannot assign. To compare, use '=='.");

          if (is_one_of(c, "dD") && !in_name &&
              (is_digit(before) || before == '.') &&
              (is_digit(after) || is_one_of(after, "+-")))
            c = 'e';
          else
            in_name = is_name_letter(c) && (in_name || !is_digit(c));

          if (c == '(')
            text = trim(text);
          if (is_one_of(c, "&|") && before != c && after != c)
            text += c;
          text += c;
        }
      return text;
    }

    /// muParser with the further functions of deal.II's FunctionParser.
    class Parser : public mu::Parser
    {
    public:
      Parser()
      {
        ClearConst();
        DefineConst("pi", std::numbers::pi);
        DefineConst("Pi", std::numbers::pi);
        // clang-format off
        DefineFun("if", +[](double c, double a, double b) { return std::round(c) != 0 ? a : b; });
        DefineFun("pow", +[](double a, double b) { return std::pow(a, b); });
        DefineFun("int", +[](double a) { return std::round(a); });
        DefineFun("ceil", +[](double a) { return std::ceil(a); });
        DefineFun("floor", +[](double a) { return std::floor(a); });
        DefineFun("cot", +[](double a) { return 1 / std::tan(a); });
        DefineFun("csc", +[](double a) { return 1 / std::sin(a); });
        DefineFun("sec", +[](double a) { return 1 / std::cos(a); });
        DefineFun("log", +[](double a) { return std::log(a); });
        DefineFun("erf", +[](double a) { return std::erf(a); });
        DefineFun("erfc", +[](double a) { return std::erfc(a); });
        // clang-format on
      }

      /// Those of its functions and constants, and the coordinates.
      std::vector<std::string>
      built_in_names() const
      {
        std::vector<std::string> names(coordinate_names.begin(),
                                       coordinate_names.end());
        for (const auto &constant : GetConst())
          names.push_back(constant.first);
        for (const auto &function : GetFunDef())
          names.push_back(function.first);
        return names;
      }
    };

    /// A compiled formula. It cannot move, for the parser points into it.
    class Formula
    {
    public:
      Formula(const std::string                  &text,
              const std::map<std::string, Field> &symbols,
              const std::vector<std::string>     &axes)
        : place(std::max(axes.size(), Point().size()))
      {
        for (const auto &[name, field] : symbols)
          if (field.is_constant())
            parser.DefineConst(name, field({}));
        parser.SetExpr(to_muparser(text));

        const mu::varmap_type variables = parser.GetUsedVar();
        for (const auto &variable : variables)
          bind(variable.first, symbols, axes);
        is_constant = variables.empty();

        // The first evaluation compiles.
        parser.Eval();
        if (parser.GetNumResults() != 1)
          throw input_error("It must be one value, and the decimal mark is a "
                            "point, as in 1.4.");
      }

      double
      operator()(const std::span<const double> values)
      {
        std::ranges::copy(values, place.begin());
        const Point point = {{place[0], place[1], place[2], place[3]}};
        for (auto &[field, value] : named_fields)
          value = field(point);
        return parser.Eval();
      }

      bool is_constant = true;
      bool uses_time   = false;

    private:
      void
      bind(const std::string                  &name,
           const std::map<std::string, Field> &symbols,
           const std::vector<std::string>     &axes)
      {
        for (unsigned int axis = 0; axis < axes.size(); ++axis)
          if (name == axes[axis])
            {
              parser.DefineVar(name, &place[axis]);
              uses_time = uses_time || axis == time_axis;
              return;
            }

        const auto symbol = symbols.find(name);
        if (symbol == symbols.end())
          {
            std::vector<std::string> known = parser.built_in_names();
            std::erase_if(known, [](const std::string &other) {
              return other.size() == 1;
            });
            known.insert(known.begin(), axes.begin(), axes.end());
            for (const auto &other : symbols)
              known.push_back(other.first);
            throw input_error("The name '",
                              name,
                              "' is unknown; the nearest is '",
                              nearest(name, known),
                              "'. Names of your own go into Constants.");
          }
        parser.DefineVar(name,
                         &named_fields.emplace_back(symbol->second, 0).second);
        uses_time = uses_time || symbol->second.depends_on_time();
      }

      Parser                              parser;
      std::vector<double>                 place;
      std::list<std::pair<Field, double>> named_fields;
    };

    std::shared_ptr<Formula>
    parse(const std::string                  &formula,
          const std::map<std::string, Field> &symbols,
          const std::vector<std::string>     &variables)
    {
      if (formula.size() > longest_formula)
        throw input_error("A formula may have ",
                          longest_formula,
                          " characters. Move parts of it into Constants.");
      try
        {
          auto compiled =
            std::make_shared<Formula>(formula, symbols, variables);
          if (compiled->is_constant && !std::isfinite((*compiled)({})))
            throw input_error("'", formula, "' is not a finite number.");
          return compiled;
        }
      catch (const mu::ParserError &error)
        {
          std::string reason = trim(error.GetMsg());
          if (reason.ends_with('.'))
            reason.pop_back();
          throw input_error("It is no number or formula (",
                            reason,
                            "). Write it without units, with '*' for each "
                            "product, and with known names only.");
        }
    }
  } // namespace

  void
  Symbols::define(const std::string &name, const double value)
  {
    define(name, Field(value));
  }

  void
  Symbols::define(const std::string &name, const Field &field)
  {
    if (name.empty() || name.size() > longest_name || is_digit(name[0]) ||
        !std::ranges::all_of(name, is_name_letter))
      throw input_error("'",
                        name,
                        "' is no name. Use up to ",
                        longest_name,
                        " letters, digits and '_', with no digit first.");
    if (std::ranges::count(Parser().built_in_names(), name) > 0 ||
        !fields.emplace(name, field).second)
      throw input_error("The name '", name, "' is taken. Choose another.");
  }

  Field
  Symbols::compile(const std::string &formula) const
  {
    return compile(formula, {coordinate_names.begin(), coordinate_names.end()});
  }

  Field
  Symbols::compile(const std::string              &formula,
                   const std::vector<std::string> &variables) const
  {
    if (const auto named = fields.find(formula);
        named != fields.end() && !named->second.is_constant())
      return named->second;

    const auto compiled = parse(formula, fields, variables);
    if (compiled->is_constant)
      return Field((*compiled)({}));
    return Field([compiled](const Point &point) { return (*compiled)(point); },
                 compiled->uses_time);
  }

  Symbols::Function
  Symbols::compile_function(const std::string              &formula,
                            const std::vector<std::string> &variables) const
  {
    return
      [compiled = parse(formula, fields, variables)](
        const std::span<const double> values) { return (*compiled)(values); };
  }
} // namespace pentaflow
