#include "table_file.h"

#include <pentaflow/base/error.h>

#include <algorithm>
#include <utility>

#include "layout.h"

namespace pentaflow::inline base
{
  namespace
  {
    constexpr std::size_t most_arguments = 6;

    /// Reads the cells of one file, which tell each other's decimal mark.
    class NumberReader
    {
    public:
      NumberReader(const Layout             &table,
                   const DecimalMark         given,
                   std::vector<std::string> &all_warnings)
        : layout(table)
        , mark(given)
        , warnings(all_warnings)
      {
        for (const Sheet::Row &row : layout.data)
          for (const std::string &cell : row.cells)
            {
              const Numeral numeral(cell);
              shows_point |= numeral.with_point && !numeral.with_comma;
              shows_comma |= numeral.with_comma && !numeral.with_point;
            }
      }

      double
      operator()(const Sheet::Row &row, const std::size_t column)
      {
        const std::string &cell    = row[column];
        const auto         subject = [&] {
          return concatenate(
            "In line ",
            row.line,
            ", ",
            layout.describe(column),
            cell.empty() ? " is empty" : " holds '" + cell.substr(0, 60) + "'");
        };

        const Numeral numeral(cell);
        if (!numeral.is_number())
          throw input_error(
            subject(),
            cell.empty() ? "" : ", which is no finite number",
            ". Write a plain number without a unit, or remove the line.",
            layout.charset_hint);
        if (mark != DecimalMark::automatic)
          {
            if (const auto value = mark == DecimalMark::point ?
                                     numeral.with_point :
                                     numeral.with_comma)
              return *value;
            throw input_error(
              subject(),
              ", which does not fit the Decimal mark. Mend one of them.");
          }
        if (!numeral.is_ambiguous())
          return numeral.with_point.value_or(numeral.with_comma.value_or(0));

        // With nothing else to go by, 1.234 is a fraction, but for the files of
        // countries that separate by ';'.
        const bool has_point = cell.find('.') != std::string::npos;
        const bool is_told   = shows_point != shows_comma;
        if (!is_told && (shows_point || !has_point || layout.separator == ';'))
          throw input_error(subject(),
                            ", whose mark may stand before decimals or between "
                            "thousands. Set Decimal mark to point or comma.");
        const double value =
          (shows_comma ? numeral.with_comma : numeral.with_point).value_or(0);
        if ((is_told ? has_point == shows_comma : layout.separator == '\t') &&
            !std::exchange(has_warned, true))
          warnings.push_back(
            concatenate(subject(),
                        ", which is read as ",
                        value,
                        ". Set Decimal mark to confirm or change that."));
        return value;
      }

    private:
      const Layout             &layout;
      DecimalMark               mark;
      std::vector<std::string> &warnings;
      bool shows_point = false, shows_comma = false, has_warned = false;
    };
  } // namespace

  TableRows
  parse_table(const std::string &bytes, const TableFormat &format)
  {
    if (format.arguments.size() > most_arguments)
      throw input_error(
        "A table may have ", most_arguments, " Arguments. Name fewer.");

    TableRows    table;
    const Layout layout(Sheet(bytes), table.warnings);

    std::vector<std::size_t> chosen;
    chosen.reserve(most_arguments + 1);
    for (const std::string &name : format.arguments)
      chosen.push_back(layout.column(name));
    if (chosen.empty())
      chosen.push_back(layout.first_column(table.warnings));
    chosen.push_back(format.value.empty() ? layout.last_column(table.warnings) :
                                            layout.column(format.value));
    for (const std::size_t column : chosen)
      {
        table.names.push_back(layout.describe(column));
        if (std::ranges::count(chosen, column) > 1)
          throw input_error(
            "The table takes ",
            table.names.back(),
            " twice. Set Arguments and Value to different columns.");
      }

    NumberReader read(layout, format.mark, table.warnings);
    table.columns.resize(chosen.size());
    for (const Sheet::Row &row : layout.data)
      // Another table's columns may go on further.
      if (std::ranges::any_of(chosen, [&](const std::size_t column) {
            return !row[column].empty();
          }))
        {
          table.lines.push_back(row.line);
          for (std::size_t c = 0; c < chosen.size(); ++c)
            table.columns[c].push_back(read(row, chosen[c]));
        }
    return table;
  }
} // namespace pentaflow::inline base
