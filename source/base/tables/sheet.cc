#include "sheet.h"

#include <pentaflow/base/encoding.h>
#include <pentaflow/base/error.h>
#include <pentaflow/base/text.h>

#include <boost/spirit/home/x3.hpp>

#include <algorithm>
#include <map>

#include "numerals.h"

namespace pentaflow::inline base
{
  namespace
  {
    constexpr std::ptrdiff_t most_lines = 1'000'000;
    constexpr std::size_t    most_cells = 5'000'000, most_columns = 1000;
    constexpr int            longest_quotation = 1000;

    /// The separator is told from so many bytes.
    constexpr std::size_t sample_size = 200'000;

    /// Whether the first @p cell of a row opens a comment. A spreadsheet's
    /// error value, such as #N/A or #DIV/0!, does not.
    bool
    opens_comment(const std::string_view cell)
    {
      const bool is_error_value =
        cell == "#N/A" || cell == "#NV" ||
        (cell.size() > 3 && cell.find(' ') == std::string_view::npos &&
         (cell.ends_with('!') || cell.ends_with('?')));
      return (cell.starts_with('#') && !is_error_value) ||
             cell.starts_with('%') || cell.starts_with("//");
    }

    /// The @p text ends in a newline.
    std::vector<Sheet::Row>
    split_rows(std::string_view text, const char separator)
    {
      using boost::spirit::x3::char_, boost::spirit::x3::repeat;
      const auto end =
        char_(separator) | char_(separator == ' ' ? '\t' : '\n') | '\n';
      const auto blank = char_(' ') | char_(separator == '\t' ? ' ' : '\t');
      const auto plain = *(char_ - end);
      // A lone quote at the end of a line is a ditto mark.
      const auto quoted = '"' >> !char_('\n') >>
                          repeat(0, longest_quotation)[~char_('"') | "\"\""] >>
                          '"' >> *(blank - end) >> &end;

      const auto peek = [&](const auto &grammar) {
        auto last = text.begin();
        boost::spirit::x3::parse(last, text.end(), grammar);
        return std::string_view(text.begin(), last);
      };
      const auto take = [&](const auto &grammar) {
        std::string match(peek(grammar));
        text.remove_prefix(match.size());
        return match;
      };

      std::vector<Sheet::Row> rows;
      for (std::size_t line = 1, n_cells = 0; !text.empty(); ++line)
        {
          take(*blank);
          Sheet::Row row = {line, {}, opens_comment(peek(plain))};
          if (row.is_comment)
            take(*char_("#%/"));
          do
            {
              take(*blank);
              std::string cell = row.is_comment ? "" : take(quoted);
              line += std::ranges::count(cell, '\n');
              std::ranges::replace(cell, '\n', ' ');
              if (cell.empty())
                {
                  cell = take(plain);
                  // A remark may follow the numbers.
                  const std::size_t remark =
                    separator == ' ' && cell.starts_with('#') ? 0 :
                                                                cell.find(" #");
                  if (remark != std::string::npos && is_number(row[0]))
                    {
                      cell.resize(remark);
                      take(*~char_('\n'));
                    }
                }
              cell = printable(trim(unquote(trim(cell))));
              if (row.cells.size() < most_columns)
                row.cells.push_back(cell);
              else if (!cell.empty())
                row.cells.back() += separator + cell;
            }
          while (take(end) != "\n");

          while (!row.cells.empty() && row.cells.back().empty())
            row.cells.pop_back();
          n_cells += row.cells.size();
          if (n_cells > most_cells)
            throw input_error("It has more than ",
                              most_cells,
                              " cells. Keep only the columns that you need.");
          if (!row.cells.empty())
            rows.push_back(std::move(row));
        }
      return rows;
    }

    char
    find_separator(const std::string_view text)
    {
      const std::string_view sample =
        text.substr(0, text.rfind('\n', sample_size) + 1);

      // Of the rows with two numbers: their count, and their part of numbers.
      // Malformed numbers count a little, so that they are refused for what
      // they are.
      std::map<char, double> count, purity;
      for (const char mark : {'\t', ';', '|', ',', ' '})
        for (const Sheet::Row &row : split_rows(sample, mark))
          {
            const auto n = std::ranges::count_if(row.cells, is_number);
            if (row.is_comment ||
                std::ranges::count_if(row.cells, starts_like_number) < 2)
              continue;
            const bool is_mixed =
              n < 2 && std::ranges::any_of(row.cells, [](const auto &cell) {
                return cell.find_first_of(";\t") != std::string::npos ||
                       cell.ends_with(',');
              });
            count[mark] += is_mixed ? 0 : 1;
            purity[mark] += (1e-3 + static_cast<double>(n)) /
                            static_cast<double>(row.cells.size());
          }

      // Commas and blanks also stand inside numbers, and the others do not.
      char best = ';';
      for (const char mark : {'|', '\t'})
        best = count[mark] > count[best] ? mark : best;
      if (count[best] > 0 &&
          2 * count[best] >= std::max(count[','], count[' ']))
        return best;
      return purity[' '] > purity[','] ? ' ' : ',';
    }
  } // namespace

  const std::string &
  Sheet::Row::operator[](const std::size_t column) const
  {
    static const std::string empty;
    return column < cells.size() ? cells[column] : empty;
  }

  Sheet::Sheet(const std::string &bytes)
  {
    if (std::max(std::ranges::count(bytes, '\n'),
                 std::ranges::count(bytes, '\r')) > most_lines)
      throw input_error(
        "It has more than ", most_lines, " lines. Leave out some of the rows.");

    std::string text = decode(bytes);
    // Old programs end a file with Ctrl-Z.
    text.erase(text.find_last_not_of(std::string_view("\x1a\n\0", 3)) + 1);
    text += '\n';
    if (bytes.starts_with("PK\x03\x04") || text.find('\0') != std::string::npos)
      throw input_error("It is not text, but perhaps a workbook, or UTF-16 "
                        "without a byte-order mark. Save it as CSV, in UTF-8.");
    if (printable(text) != text)
      charset_hint = " The file is not in UTF-8, so only its ASCII letters "
                     "are read. Save it in UTF-8.";

    separator = find_separator(text);
    rows      = split_rows(text, separator);
  }
} // namespace pentaflow::inline base
