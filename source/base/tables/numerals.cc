#include "numerals.h"

#include <boost/algorithm/string/replace.hpp>

#include <algorithm>
#include <charconv>
#include <cmath>

namespace pentaflow::inline base
{
  namespace
  {
    constexpr const char *digits = "0123456789";

    /// Without the signs and blanks of typography.
    std::string
    plain(std::string cell)
    {
      if (std::ranges::any_of(cell, [](char c) { return (c & 0x80) != 0; }))
        for (const auto &[typed, meant] : {std::pair("\u2212", "-"),
                                           {"\u2013", "-"},
                                           {"\u2009", " "},
                                           {"\u202f", " "},
                                           {"\u2019", "'"}})
          boost::replace_all(cell, typed, meant);
      // A spreadsheet keeps a number as text with an apostrophe.
      if (cell.starts_with('\''))
        cell = cell.substr(1, cell.size() - (cell.ends_with('\'') ? 2 : 1));
      if (cell.starts_with('+') && !cell.starts_with("+-"))
        cell.erase(0, 1);
      return cell;
    }

    std::optional<double>
    read(std::string text, const char mark, const char other_mark)
    {
      const std::size_t first = text.starts_with('-') ? 1 : 0;
      std::size_t       end   = text.find_first_not_of(digits, first);
      if (end > first && end <= first + 3 && text[first] != '0')
        if (const char gap = text[end];
            gap == other_mark || gap == ' ' || gap == '\'')
          for (; end + 4 <= text.size() && text[end] == gap &&
                 std::min(text.find_first_not_of(digits, end + 1),
                          text.size()) == end + 4;
               end += 3)
            text.erase(end, 1);

      if (text.find(other_mark) != std::string::npos || text.ends_with(','))
        return {};
      for (char &c : text)
        c = c == mark ? '.' : c == 'd' || c == 'D' ? 'e' : c;

      double            value  = 0;
      const char *const last   = text.data() + text.size();
      const auto        result = std::from_chars(text.data(), last, value);
      // Differences of any two must be finite too.
      if (result.ec != std::errc() || result.ptr != last ||
          !(std::abs(value) < 1e300))
        return {};
      return value;
    }
  } // namespace

  Numeral::Numeral(const std::string &cell)
    : with_point(read(plain(cell), '.', ','))
    , with_comma(read(plain(cell), ',', '.'))
  {
  }

  bool
  is_number(const std::string &cell)
  {
    return Numeral(cell).is_number();
  }

  bool
  starts_like_number(const std::string &cell)
  {
    const std::string text  = plain(cell);
    const std::size_t first = text.find_first_not_of("-.,<>~=$(? ");
    return first != std::string::npos && text[first] >= '0' &&
           text[first] <= '9';
  }
} // namespace pentaflow::inline base
