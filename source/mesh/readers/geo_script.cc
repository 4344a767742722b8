#include "geo_script.h"

#include <algorithm>
#include <cctype>
#include <string_view>

namespace pentaflow::inline mesh
{
  namespace
  {
    /// Of the comment, string, word or other character that @p text begins
    /// with.
    std::size_t
    token_length(const std::string_view text)
    {
      for (const auto &[start, end] :
           {std::pair<std::string_view, std::string_view>{"//", "\n"},
            {"/*", "*/"},
            {"\"", "\""},
            {"'", "'"}})
        if (text.starts_with(start))
          {
            const std::size_t place = text.find(end, start.size());
            return place == std::string_view::npos ? text.size() :
                                                     place + end.size();
          }
      const auto *const word_end =
        std::ranges::find_if(text, [](const unsigned char letter) {
          return std::isalnum(letter) == 0 && letter != '_';
        });
      return std::max<std::size_t>(word_end - text.begin(), 1);
    }
  } // namespace

  std::string
  without_exits(const std::string &script)
  {
    std::string result;
    for (std::string_view rest = script; !rest.empty();)
      {
        const std::string_view token = rest.substr(0, token_length(rest));
        result += token == "Exit" ? "Abort" : token;
        rest.remove_prefix(token.size());
      }
    return result;
  }
} // namespace pentaflow::inline mesh
