#include "formula_syntax.h"

#include <pentaflow/base/error.h>
#include <pentaflow/base/text.h>

#include <muParserDef.h>

#include <algorithm>
#include <map>
#include <regex>
#include <utility>

namespace pentaflow::inline base
{
  namespace
  {
    /// Stands for the keyword among the tokens, for it opens a bracket.
    constexpr const char *negation = "(not";

    bool
    is_one_of(const std::string                            &token,
              const std::initializer_list<std::string_view> choices)
    {
      return std::ranges::count(choices, token) > 0;
    }

    /// One that is still open.
    struct Bracket
    {
      /// The token before it.
      std::string function;
      std::size_t n_arguments = 1;

      /// Of the condition at hand: how many `not` stand before it, and where in
      /// the text its last comparison ends, or 0.
      std::size_t n_negations = 0, comparison_end = 0;
    };
  } // namespace

  bool
  is_name(const std::string &word)
  {
    static const std::regex name(R"([A-Za-z_]\w*)");
    return std::regex_match(word, name);
  }

  std::vector<std::string>
  tokens_of(const std::string &formula)
  {
    static const std::regex pattern(
      R"([\d.]+([eEdD][-+]?\d+)?|\w+|\*\*|&&|\|\||[<>=!]=|)"
      "\u2212|\u00d7|[!-~]|[^\\x00-~]+");
    static const std::map<std::string, std::string> synonyms = {
      {"**", "^"}, {"&&", "&"}, {"||", "|"}, {"\u2212", "-"}, {"\u00d7", "*"}};

    std::vector<std::string> tokens(
      std::sregex_token_iterator(formula.begin(), formula.end(), pattern), {});
    for (std::string &token : tokens)
      if (synonyms.contains(token))
        token = synonyms.at(token);
      else if (token == "=")
        throw input_error("A formula cannot assign. To compare, use '=='.");
      else if (!std::isalnum(token[0], std::locale::classic()) &&
               token.find_first_of("_.+-*/^<>=!&|?:,()") != 0)
        throw input_error("It is no number or formula, for it holds '",
                          token,
                          "'. Write it without units, in plain letters, and "
                          "with round brackets. ",
                          token == "%" ? "A remainder is mod(a, b)." :
                                         "The decimal mark is a point.");
      else if (!is_name(token))
        std::ranges::replace_if(
          token, [](const char c) { return c == 'd' || c == 'D'; }, 'e');
    return tokens;
  }

  Expression
  to_muparser(const std::string                              &formula,
              const std::function<bool(const std::string &)> &is_users)
  {
    std::vector<std::string> tokens = tokens_of(formula);
    tokens.emplace_back();

    Expression           result;
    std::string         &text = result.text;
    std::vector<Bracket> open(1);
    std::string          last = "(";
    // Nested chains double the text. muParser refuses one that is too long.
    for (std::size_t i = 0;
         i < tokens.size() && std::ssize(text) < mu::MaxLenExpression;
         last = tokens[i++])
      {
        std::string      &token   = tokens[i];
        Bracket          &bracket = open.back();
        const std::string keyword = is_users(token) ? "" : lower_case(token);
        if (is_one_of(keyword, {"and", "or"}) &&
            last.find_first_of("(,&|?:!<>=+-*/^") != 0)
          token = keyword == "and" ? "&" : "|";

        if (is_one_of(token, {"&", "|", "?", ":", ",", ")", ""}))
          {
            text.append(std::exchange(bracket.n_negations, 0), ')');
            bracket.comparison_end = 0;
          }

        if (keyword == "not" && last.find_first_of("(,&|?:") == 0)
          {
            result.calls.emplace(token, 1);
            text += token + "(";
            token = negation;
            ++bracket.n_negations;
          }
        else if (is_one_of(token, {"<", "<=", ">", ">=", "==", "!="}))
          {
            if (bracket.comparison_end > 0)
              text += " &" + text.substr(bracket.comparison_end);
            text += " " + token;
            bracket.comparison_end = text.size();
          }
        else if (token == "(")
          {
            if (last == "if")
              text.insert(text.rfind(last), "(");
            text += token;
            open.push_back({last});
          }
        else if (token == ",")
          {
            ++bracket.n_arguments;
            text += bracket.function != "if" ? "," :
                    bracket.n_arguments == 2 ? ")?(" :
                                               "):(";
          }
        else if (token == ")" && open.size() > 1)
          {
            // A spreadsheet negates the bracket alone, and Python all that
            // follows.
            if (bracket.function == negation &&
                is_one_of(tokens[i + 1], {"+", "-", "*", "/", "^"}))
              throw input_error("It is not clear how far 'not' reaches. Write "
                                "(not a)*b or not (a*b).");
            if (is_name(bracket.function))
              result.calls.emplace(bracket.function, bracket.n_arguments);
            text += bracket.function == "if" ? "))" : ")";
            open.pop_back();
          }
        else if (token.empty() && open.size() > 1)
          throw input_error("A '(' is never closed. Check the brackets.");
        else
          text += " " + token;
      }
    return result;
  }
} // namespace pentaflow::inline base
