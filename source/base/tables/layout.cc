#include "layout.h"

#include <pentaflow/base/error.h>
#include <pentaflow/base/text.h>

#include <algorithm>

#include "numerals.h"

namespace pentaflow::inline base
{
  namespace
  {
    using Row = Sheet::Row;

    std::size_t
    first_filled(const Row &row)
    {
      return std::ranges::find_if_not(row.cells, &std::string::empty) -
             row.cells.begin();
    }

    std::ptrdiff_t
    n_numbers(const Row &row)
    {
      return std::ranges::count_if(row.cells, is_number);
    }

    /// The number of cells up to its last number, malformed or not.
    std::size_t
    reach(const Row &row)
    {
      std::size_t size = row.cells.size();
      while (size > 0 && !starts_like_number(row[size - 1]))
        --size;
      return size;
    }

    bool
    is_header(const Row &row)
    {
      return row.cells.size() > first_filled(row) + 1 && n_numbers(row) == 0;
    }

    bool
    has_malformed_numbers(const Row &row)
    {
      return starts_like_number(row[first_filled(row)]) &&
             std::ranges::count_if(row.cells, starts_like_number) >= 2;
    }

    /// The first row of data. A malformed one counts, and is refused later.
    std::size_t
    find_start(const Sheet &sheet)
    {
      const std::vector<Row> &rows  = sheet.rows;
      const auto              first = [&](const auto &fits) -> std::size_t {
        return std::ranges::find_if(
                 rows,
                 [&](const Row &row) { return !row.is_comment && fits(row); }) -
               rows.begin();
      };
      std::size_t start = first([](const Row &row) {
        return n_numbers(row) >= 2 && is_number(row[first_filled(row)]);
      });
      // A first column of labels or dates.
      if (start == rows.size())
        start = first([](const Row &row) { return n_numbers(row) >= 2; });
      if (start == rows.size())
        start = first(has_malformed_numbers);
      if (start == rows.size())
        throw input_error("No line of it has two numbers. A table needs a "
                          "column for each argument and one for the value, "
                          "separated by ',', ';', tabs or blanks.",
                          sheet.charset_hint);

      const std::size_t header = first([&](const Row &row) {
        return is_header(row) && row.cells.size() == rows[start].cells.size();
      });
      for (std::size_t i = start; i-- > 0;)
        if (const Row &row = rows[i]; !row.is_comment)
          {
            if (!is_number(row[first_filled(row)]) &&
                !has_malformed_numbers(row) &&
                (i < header || n_numbers(row) == 0))
              break;
            start = i;
          }
      return start;
    }

    /// Where blanks separate columns, they also part a name from its unit.
    void
    rejoin_units(Row &row)
    {
      std::vector<std::string> cells;
      for (const std::string &cell : row.cells)
        if (!cells.empty() && cell.find_first_of("[(") == 0 &&
            cells.back().find_first_of("[(") != 0)
          cells.back() += " " + cell;
        else
          cells.push_back(cell);
      row.cells = cells;
    }

    /// Of "p [Pa]", "p (Pa)", "p / Pa", "p, Pa" or "p in Pa".
    std::string
    without_unit(const std::string &header)
    {
      return trim(header.substr(
        0, std::min(header.find_first_of("[(/,", 1), header.find(" in "))));
    }
  } // namespace

  Layout::Layout(Sheet sheet, std::vector<std::string> &warnings)
    : separator(sheet.separator)
    , charset_hint(sheet.charset_hint)
  {
    std::vector<Row>          &rows  = sheet.rows;
    const std::size_t          start = find_start(sheet);
    const std::span<const Row> preamble(rows.data(), start);

    // Files that were joined repeat their header.
    for (std::size_t i = start; i < rows.size(); ++i)
      if (!rows[i].is_comment &&
          (n_numbers(rows[i]) > 0 ||
           std::ranges::count(preamble.last(std::min<std::size_t>(start, 9)),
                              rows[i].cells,
                              &Row::cells) == 0))
        data.push_back(std::move(rows[i]));
    if (data.empty())
      throw input_error("It has no rows of numbers. Export it again.");

    // Totals or remarks may follow the data.
    const std::size_t key =
      std::ranges::find_if(data[0].cells, starts_like_number) -
      data[0].cells.begin();
    std::size_t footer = 0;
    for (; data.size() > 1 && !starts_like_number(data.back()[key]) &&
           !starts_like_number(data.back()[first_filled(data.back())]);
         data.pop_back())
      footer = reach(data.back()) > 0 ? data.back().line : footer;
    if (footer > 0)
      warnings.push_back(concatenate(
        "Line ",
        footer,
        " starts with a word, so it "
        "and what follows are left out. If they are data, mend them."));

    for (const Row &row : data)
      width = std::max(width, reach(row));
    find_headers(preamble);
    if (start > 0 && !preamble.back().is_comment &&
        n_numbers(preamble.back()) > 0)
      warnings.push_back(concatenate(
        "Line ",
        preamble.back().line,
        " starts with a word, so it is left out. If it is data, mend it."));
    require_aligned_rows();
  }

  void
  Layout::find_headers(const std::span<const Row> preamble)
  {
    for (const bool in_comments : {false, true})
      for (auto i = preamble.size(); i-- > 0 && headers.size() < 2;)
        {
          Row row = preamble[i];
          if (separator == ' ' && row.cells.size() != width)
            rejoin_units(row);
          // A sentence has blanks and commas too.
          const bool must_fit = separator == ' ' || in_comments;
          if (row.is_comment == in_comments && is_header(row) &&
              (!must_fit || row.cells.size() == data[0].cells.size()))
            headers.push_back(row);
        }
  }

  void
  Layout::require_aligned_rows() const
  {
    const Row *widest = nullptr;
    for (const Row &header : headers)
      if (widest == nullptr || header.cells.size() > widest->cells.size())
        widest = &header;

    const bool        has_gaps = widest != nullptr && separator != ' ';
    const Row        &model    = has_gaps ? *widest : data[0];
    const std::size_t size     = has_gaps ? model.cells.size() : reach(model);
    for (const Row &row : data)
      if (reach(row) > size ||
          (!has_gaps && reach(row) < size && reach(row) > 0))
        throw input_error(
          "Line ",
          row.line,
          " has ",
          reach(row),
          reach(row) == 1 ? " column" : " columns",
          ", but line ",
          model.line,
          " has ",
          size,
          ". Give each row a number in each column, and no more.",
          separator == ',' ?
            " If numbers hold commas, separate the columns by ';'." :
            "");
  }

  std::size_t
  Layout::column(const std::string &name) const
  {
    if (!name.empty() && name.size() < 9 &&
        name.find_first_not_of("0123456789") == std::string::npos)
      {
        const std::size_t number = std::stoul(name);
        if (number < 1 || number > width)
          throw input_error("There is no column ",
                            number,
                            " with numbers. They count from 1 to ",
                            width,
                            ".");
        return number - 1;
      }

    // An exact match goes first, for "t" is not "T".
    for (const Row &header : headers)
      for (unsigned int leniency = 0; leniency < 4; ++leniency)
        {
          std::vector<std::size_t> found;
          for (std::size_t c = 0; c < header.cells.size(); ++c)
            if (const std::string cell =
                  leniency % 2 == 0 ? header[c] : without_unit(header[c]);
                leniency < 2 ? cell == name : same_name(cell, name))
              found.push_back(c);
          if (found.size() > 1)
            throw input_error("Both ",
                              describe(found[0]),
                              " and ",
                              describe(found[1]),
                              " are called '",
                              name,
                              "'. Give the column's number.");
          if (!found.empty())
            return found[0];
        }

    std::vector<std::string> columns;
    for (std::size_t c = 0; c < width; ++c)
      columns.push_back(describe(c));
    throw input_error("No column is called '",
                      name,
                      "'. ",
                      headers.empty() ?
                        "No header has one name for each column" :
                        "There are " + join(columns),
                      ". Give the header or the number of one.",
                      charset_hint);
  }

  bool
  Layout::has_numbers(const std::size_t column) const
  {
    return std::ranges::any_of(
      data, [&](const Row &row) { return starts_like_number(row[column]); });
  }

  std::size_t
  Layout::first_column(std::vector<std::string> &warnings) const
  {
    std::size_t first = 0;
    while (first + 1 < width && !has_numbers(first))
      ++first;
    const std::size_t first_number = first;

    bool counts_rows = width > first + 2;
    for (std::size_t i = 0; counts_rows && i < data.size(); ++i)
      counts_rows =
        data[i][first] == std::to_string(i + (data[0][first] == "0" ? 0 : 1));
    // Data frames write such an index, without a name.
    if (counts_rows && !headers.empty() && headers[0][first].empty() &&
        headers.back()[first].empty())
      {
        ++first;
        counts_rows = false;
      }

    if (counts_rows || first_filled(data[0]) < first_number ||
        (!headers.empty() && first_filled(headers[0]) < first))
      warnings.push_back(
        concatenate("The argument is ",
                    describe(first),
                    counts_rows ? ", which counts the rows" : "",
                    ". Set Arguments to confirm or change that."));
    return first;
  }

  std::size_t
  Layout::last_column(std::vector<std::string> &warnings) const
  {
    if (!headers.empty() && !headers[0][width].empty() &&
        std::ranges::all_of(data,
                            [&](const Row &row) { return row[width].empty(); }))
      throw input_error("Each row is empty in ",
                        describe(width),
                        ". Fill it, or set Value to another column.");
    if (headers.empty() ?
          width > first_filled(data[0]) + 2 :
          headers[0].cells.size() > width || data[0].cells.size() > width)
      warnings.push_back(concatenate(
        "The value is ",
        describe(width - 1),
        ", the last with numbers. Set Value to confirm or change that."));
    return width - 1;
  }

  std::string
  Layout::describe(const std::size_t column) const
  {
    std::vector<std::string> names;
    for (const Row &header : headers)
      if (!header[column].empty())
        names.insert(names.begin(), header[column].substr(0, 60));
    return concatenate("column ",
                       column + 1,
                       names.empty() ? "" : " ('" + join(names, "', '") + "')");
  }
} // namespace pentaflow::inline base
