#include "formula_syntax.h"

#include <pentaflow/base/error.h>
#include <pentaflow/base/text.h>

#include <algorithm>
#include <array>
#include <cctype>

namespace pentaflow::inline base
{
  namespace
  {
    constexpr std::array<std::string_view, 6> comparisons = {
      {"<", "<=", ">", ">=", "==", "!="}};

    /// As it is typed and as muParser has it. The longer of two comes first.
    constexpr std::array<std::array<std::string_view, 2>, 11> spellings = {
      {{"**", "^"},
       {"&&", "&&"},
       {"||", "||"},
       {"<=", "<="},
       {">=", ">="},
       {"==", "=="},
       {"!=", "!="},
       {"&", "&&"},
       {"|", "||"},
       {"\u2212", "-"},
       {"\u00d7", "*"}}};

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

    /// Takes the first token off a @p text that starts with one.
    std::string
    take_token(std::string_view &text)
    {
      std::string token;
      const auto  take_while = [&](const auto &fits) {
        for (; !text.empty() && fits(text[0]); text.remove_prefix(1))
          token += text[0];
      };

      take_while([](const char c) { return is_digit(c) || c == '.'; });
      if (token.empty())
        take_while(is_name_letter);
      else if (text.size() > 1 && is_one_of(text[0], "eEdD"))
        if (const std::size_t digits = is_one_of(text[1], "+-") ? 2 : 1;
            digits < text.size() && is_digit(text[digits]))
          {
            token.append("e").append(text.substr(1, digits - 1));
            text.remove_prefix(digits);
            take_while(is_digit);
          }
      if (!token.empty())
        return token;

      for (const auto &[typed, meant] : spellings)
        if (text.starts_with(typed))
          {
            text.remove_prefix(typed.size());
            return std::string(meant);
          }
      if (text[0] == '=')
        throw input_error("A formula cannot assign. To compare, use '=='.");

      token = text[0];
      text.remove_prefix(1);
      if (is_one_of(token[0], "+-*/^<>?:,()"))
        return token;
      // The further bytes of a letter in UTF-8.
      take_while([](const char c) { return (c & 0xc0) == 0x80; });
      throw input_error("It is no number or formula, for it holds '",
                        token,
                        "'. Write it without units, in plain letters, and with "
                        "round brackets. ",
                        token == "%" ? "A remainder is mod(a, b)." :
                                       "The decimal mark is a point.");
    }

    /// Parses down to the comparisons, and leaves arithmetic to muParser.
    class Translator
    {
    public:
      Translator(const std::string &formula, const Vocabulary &known)
        : tokens(tokens_of(formula))
        , vocabulary(known)
      {
      }

      std::string
      whole()
      {
        const std::vector<std::string> items = list();
        if (position < tokens.size())
          throw input_error("A ')' closes nothing. Check the brackets.");
        return join(items);
      }

    private:
      std::string
      next() const
      {
        return position < tokens.size() ? tokens[position] : "";
      }

      bool
      accept(const std::string_view token)
      {
        const bool is_next = next() == token;
        position += is_next ? 1 : 0;
        return is_next;
      }

      bool
      is_keyword(const std::string_view keyword) const
      {
        return lower_case(next()) == keyword && !vocabulary.is_users(next());
      }

      /// The next token if it joins conditions, or else nothing.
      std::string
      connective() const
      {
        const std::string token = is_keyword("and") ? "&&" :
                                  is_keyword("or")  ? "||" :
                                                      next();
        return token == "&&" || token == "||" || token == "?" || token == ":" ?
                 token :
                 "";
      }

      std::size_t
      comparison_code() const
      {
        return std::ranges::find(comparisons, next()) - comparisons.begin();
      }

      std::vector<std::string>
      list()
      {
        std::vector<std::string> items;
        do
          {
            std::string text = negation();
            for (std::string link; !(link = connective()).empty();)
              {
                ++position;
                // Of constants, muParser would take only the whole part.
                const char *const truth = is_one_of(link[0], "&|") ? "!=0" : "";
                text += concatenate(truth, " ", link, " ", negation(), truth);
              }
            items.push_back(text);
          }
        while (accept(","));
        return items;
      }

      std::string
      negation()
      {
        if (!is_keyword("not"))
          return comparison();
        ++position;

        // A spreadsheet negates the bracket alone, and Python all that follows.
        int depth = 0;
        for (std::size_t i = position; next() == "(" && i + 1 < tokens.size();
             ++i)
          {
            depth += tokens[i] == "(" ? 1 : tokens[i] == ")" ? -1 : 0;
            if (depth == 0 && is_one_of(tokens[i + 1][0], "+-*/^"))
              throw input_error("It is not clear how far 'not' reaches. Write "
                                "(not a)*b or not (a*b).");
            if (depth == 0)
              break;
          }
        return concatenate(hidden_mark, "not(", negation(), ")");
      }

      std::string
      comparison()
      {
        std::vector<std::string> items = {arithmetic()};
        std::string              sign;
        while (comparison_code() < comparisons.size())
          {
            items.push_back(std::to_string(comparison_code()));
            sign = tokens[position++];
            items.push_back(arithmetic());
          }
        if (items.size() == 1)
          return items[0];
        if (items.size() == 3)
          return items[0] + " " + sign + " " + items[2];
        return concatenate(hidden_mark, "chain(", join(items, ","), ")");
      }

      std::string
      arithmetic()
      {
        std::string text;
        bool        has_operand = false;
        while (position < tokens.size() && next() != "," && next() != ")" &&
               comparison_code() == comparisons.size() &&
               (connective().empty() || (!has_operand && is_name(next()))))
          {
            const std::string token = tokens[position++];
            text += text.empty() ? "" : " ";
            if (token == "(")
              text += "(" + join(bracket()) + ")";
            else if (is_name(token) && accept("("))
              text += call(token, bracket());
            else
              text += token;
            has_operand = !is_one_of(token[0], "+-*/^");
          }
        return text;
      }

      std::vector<std::string>
      bracket()
      {
        std::vector<std::string> items = list();
        if (!accept(")"))
          throw input_error("A '(' is never closed. Check the brackets.");
        return items;
      }

      std::string
      call(const std::string &name, const std::vector<std::string> &arguments)
      {
        // This form leaves the other branch alone, and so the tables in it.
        if (name == "if" && arguments.size() == 3)
          return "(int(" + arguments[0] + ")?(" + arguments[1] + "):(" +
                 arguments[2] + "))";
        return vocabulary.function(name, arguments.size()) + "(" +
               join(arguments) + ")";
      }

      std::vector<std::string> tokens;
      const Vocabulary        &vocabulary;
      std::size_t              position = 0;
    };
  } // namespace

  bool
  is_name(const std::string &word)
  {
    return !word.empty() && !is_digit(word[0]) &&
           std::ranges::all_of(word, is_name_letter);
  }

  std::vector<std::string>
  tokens_of(const std::string &formula)
  {
    std::vector<std::string> tokens;
    for (std::string_view rest = formula; !rest.empty();)
      if (static_cast<unsigned char>(rest[0]) <= ' ')
        rest.remove_prefix(1);
      else
        tokens.push_back(take_token(rest));
    return tokens;
  }

  std::string
  to_muparser(const std::string &formula, const Vocabulary &vocabulary)
  {
    return Translator(formula, vocabulary).whole();
  }

  bool
  chain_holds(const std::span<const double> values)
  {
    for (std::size_t i = 1; i + 1 < values.size(); i += 2)
      {
        const double     a = values[i - 1], b = values[i + 1];
        const std::array holds = {
          (a < b), (a <= b), (a > b), (a >= b), (a == b), (a != b)};
        if (!holds.at(static_cast<std::size_t>(values[i])))
          return false;
      }
    return true;
  }
} // namespace pentaflow::inline base
