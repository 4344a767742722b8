#include "sheet.h"

#include <pentaflow/base/encoding.h>
#include <pentaflow/base/error.h>
#include <pentaflow/base/text.h>

#include <algorithm>
#include <map>

#include "numerals.h"

namespace pentaflow::inline base
{
  namespace
  {
    constexpr std::ptrdiff_t most_lines = 1'000'000;
    constexpr std::size_t    most_cells = 5'000'000, most_columns = 1000;
    constexpr std::size_t    longest_quotation = 1000;

    /// The separator is told from so many bytes.
    constexpr std::size_t sample_size = 200'000;

    class Splitter
    {
    public:
      /// The @p lines end in a newline.
      Splitter(const std::string_view lines, const char mark)
        : text(lines)
        , separator(mark)
        , ends(mark == ' ' ? std::string(" \t\n") : std::string{mark, '\n'})
        , blanks(mark == '\t' ? " " : " \t")
      {
      }

      std::vector<Sheet::Row>
      rows()
      {
        std::vector<Sheet::Row> found;
        for (std::size_t n_cells = 0; !text.empty(); ++line)
          {
            Sheet::Row row = next_row();
            n_cells += row.cells.size();
            if (n_cells > most_cells)
              throw input_error("It has more than ",
                                most_cells,
                                " cells. Keep only the columns that you need.");
            if (!row.cells.empty())
              found.push_back(std::move(row));
          }
        return found;
      }

    private:
      void
      skip(const std::string_view letters)
      {
        text.remove_prefix(text.find_first_not_of(letters));
      }

      /// Not so a spreadsheet's error value, such as #N/A or #DIV/0!.
      bool
      starts_comment() const
      {
        const std::string_view cell = text.substr(0, text.find_first_of(ends));
        const bool             is_error_value =
          cell == "#N/A" || cell == "#NV" ||
          (cell.size() > 3 && cell.find(' ') == std::string_view::npos &&
           (cell.ends_with('!') || cell.ends_with('?')));
        return (text.starts_with('#') && !is_error_value) ||
               text.starts_with('%') || text.starts_with("//");
      }

      Sheet::Row
      next_row()
      {
        Sheet::Row row;
        row.line = line;
        skip(blanks);
        row.is_comment = starts_comment();
        if (row.is_comment)
          skip("#%/");

        for (char end = separator; end != '\n'; text.remove_prefix(1))
          {
            skip(blanks);
            std::string cell = next_cell(row);
            if (row.cells.size() < most_columns)
              row.cells.push_back(std::move(cell));
            else if (!cell.empty())
              row.cells.back() += separator + cell;
            end = text[0];
          }
        while (!row.cells.empty() && row.cells.back().empty())
          row.cells.pop_back();
        return row;
      }

      /// Stops at the separator or newline after it.
      std::string
      next_cell(const Sheet::Row &row)
      {
        if (const std::size_t size = row.is_comment ? 0 : quotation_size())
          {
            std::string cell;
            for (std::size_t i = 1; i + 1 < size; i += text[i] == '"' ? 2 : 1)
              {
                cell += text[i] == '\n' ? ' ' : text[i];
                line += text[i] == '\n' ? 1 : 0;
              }
            text.remove_prefix(text.find_first_of(ends, size));
            return trim(cell);
          }

        std::string cell(text.substr(0, text.find_first_of(ends)));
        text.remove_prefix(cell.size());

        // A remark may follow the numbers.
        const std::size_t remark =
          separator == ' ' && cell.starts_with('#') ? 0 : cell.find(" #");
        if (remark != std::string::npos && !row.cells.empty() &&
            is_number(row[0]))
          {
            cell.resize(remark);
            text.remove_prefix(text.find('\n'));
          }
        return unquote(trim(cell));
      }

      /// Of the quotation that makes up the next cell, or else 0.
      std::size_t
      quotation_size() const
      {
        if (text[0] != '"' || text[1] == '\n')
          return 0;
        for (std::size_t i = 1; i < std::min(text.size(), longest_quotation);
             ++i)
          if (text[i] == '"' && text[++i] != '"')
            {
              const std::size_t next =
                separator == ' ' ? i : text.find_first_not_of(blanks, i);
              return ends.find(text[next]) != std::string::npos ? i : 0;
            }
        return 0;
      }

      std::string_view text;
      char             separator;
      std::string      ends, blanks;
      std::size_t      line = 1;
    };

    char
    find_separator(const std::string_view text)
    {
      const std::string_view sample =
        text.substr(0, text.rfind('\n', sample_size) + 1);

      // Of the rows with two numbers: their count, and their part of numbers.
      // Spoilt numbers count a little, so that they are refused for what they
      // are.
      std::map<char, double> count, purity;
      for (const char mark : {'\t', ';', '|', ',', ' '})
        for (const Sheet::Row &row : Splitter(sample, mark).rows())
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

    std::string text = join(decode_lines_with_tabs(bytes), "\n");
    // Old programs end a file with Ctrl-Z.
    text.erase(text.find_last_not_of(std::string_view("\x1a\n\0", 3)) + 1);
    text += '\n';
    if (bytes.starts_with("PK\x03\x04") || text.find('\0') != std::string::npos)
      throw input_error("It is not text, but perhaps a workbook. Save it as "
                        "CSV, in UTF-8.");

    separator = find_separator(text);
    rows      = Splitter(text, separator).rows();
  }
} // namespace pentaflow::inline base
