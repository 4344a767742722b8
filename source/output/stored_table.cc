#include <pentaflow/base/text.h>
#include <pentaflow/output/csv_file.h>
#include <pentaflow/output/stored_table.h>
#include <pentaflow/postprocess/moments.h>

#include <charconv>
#include <fstream>
#include <map>
#include <utility>

namespace pentaflow::inline output
{
  namespace
  {
    /// The rows of one boundary, body or probe.
    struct Series
    {
      std::string             name;
      double                  time;
      std::vector<double>     values;
      std::vector<Moments<1>> moments;
    };

    bool
    is_averaged(const std::string &column)
    {
      return !column.ends_with("_iterations") && column != "x" &&
             column != "y" && column != "z";
    }

    /// A row that @p has_means stands for the whole time since the one before.
    std::string
    averages_of(const std::filesystem::path &file,
                const bool                   has_means,
                const double                 first_time,
                const double                 start)
    {
      const std::size_t   first = file.stem() == "history" ? 1 : 2;
      Cells               columns;
      std::vector<Series> all;
      std::map<std::string, std::size_t> places;
      for_each_row(file, [&](const Cells &header, const Cells &row) {
        const std::string name     = first == 1 ? "" : row[1];
        const auto [place, is_new] = places.try_emplace(name, all.size());
        if (is_new)
          {
            columns = header;
            all.push_back({name,
                           first_time,
                           std::vector<double>(row.size(), NAN),
                           std::vector<Moments<1>>(row.size())});
          }

        Series      &series  = all[place->second];
        const double time    = number_in(row[0]);
        const auto   weights = trapezoid_weights(start, series.time, time);
        for (std::size_t i = first; i < row.size(); ++i)
          if (const double value = number_in(row[i]),
              last               = std::exchange(series.values[i], value);
              !std::isnan(value))
            {
              series.moments[i].add(
                {weights[0], {{has_means || std::isnan(last) ? value : last}}});
              series.moments[i].add({weights[1], {{value}}});
            }
        series.time = time;
      });

      std::string text;
      for (const Series &series : all)
        for (std::size_t i = first; i < columns.size(); ++i)
          if (const Moments<1> &moments = series.moments[i];
              moments.duration > 0 && is_averaged(columns[i]))
            text += join({file.stem(),
                          series.name,
                          columns[i],
                          format_number(moments.means[0]),
                          format_number(moments.rms(0)),
                          format_number(moments.duration)},
                         ",") +
                    '\n';
      return text;
    }
  } // namespace

  Cells
  cells_of(const std::string &line)
  {
    Cells cells(1);
    bool  is_quoted = false;
    for (const char c : line)
      if (c == ',' && !is_quoted)
        cells.emplace_back();
      else
        {
          is_quoted = is_quoted != (c == '"');
          cells.back() += c;
        }
    return cells;
  }

  double
  number_in(const std::string &cell)
  {
    double value = NAN;
    std::from_chars(cell.data(), cell.data() + cell.size(), value);
    return value;
  }

  void
  for_each_row(const std::filesystem::path                             &file,
               const std::function<void(const Cells &, const Cells &)> &visit)
  {
    std::ifstream stream(file);
    Cells         header;
    for (std::string line; std::getline(stream, line);)
      if (header.empty())
        header = cells_of(line);
      else if (const Cells row = cells_of(line);
               row.size() == header.size() && row.size() > 1)
        visit(header, row);
  }

  std::string
  table_averages(const std::filesystem::path &folder,
                 const double                 first_time,
                 const double                 start)
  {
    std::string text = "table,name,quantity,mean,rms,duration\n";
    for (const std::string table : {"history",
                                    "boundaries",
                                    "coefficients",
                                    "probes",
                                    "bodies",
                                    "plenums"})
      text += averages_of(folder / (table + ".csv"),
                          table == "boundaries" || table == "coefficients",
                          first_time,
                          start);
    return text;
  }
} // namespace pentaflow::inline output
