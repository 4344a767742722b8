#include "data_table.h"

#include <pentaflow/base/error.h>
#include <pentaflow/base/tables.h>
#include <pentaflow/base/text.h>

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <numeric>

namespace pentaflow::inline base
{
  namespace
  {
    /// Round-off and difference quotients may pass the last row by this part of
    /// the interval before it.
    constexpr double slack = 0.01;
  } // namespace

  DataTable::DataTable(const TableRows &rows)
    : warnings(rows.warnings)
  {
    const std::size_t n_axes = rows.columns.size() - 1;
    for (std::size_t a = 0; a < n_axes; ++a)
      {
        std::vector<double> knots = rows.columns[a];
        std::ranges::sort(knots);
        knots.erase(std::unique(knots.begin(), knots.end()), knots.end());
        if (knots.size() < 2)
          throw input_error("There are no two different numbers in ",
                            rows.names[a],
                            ". Add rows, or check Arguments.");
        axes.push_back({rows.names[a], knots, knots.front(), knots.back()});
      }

    const auto is_before = [&](const std::size_t i, const std::size_t j) {
      for (std::size_t a = 0; a < n_axes; ++a)
        if (rows.columns[a][i] != rows.columns[a][j])
          return rows.columns[a][i] < rows.columns[a][j];
      return false;
    };
    std::vector<std::size_t> order(rows.lines.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, is_before);

    // The arguments of the n-th point of the grid.
    const auto point = [&](std::size_t n) {
      std::vector<double> arguments(n_axes);
      for (std::size_t a = n_axes; a-- > 0; n /= axes[a].knots.size())
        arguments[a] = axes[a].knots[n % axes[a].knots.size()];
      return arguments;
    };
    const auto describe = [&](const std::size_t n) {
      std::vector<std::string> items;
      for (std::size_t a = 0; const double argument : point(n))
        items.push_back(
          concatenate(std::setprecision(12), argument, " in ", axes[a++].name));
      return join(items, " and ");
    };

    const std::vector<double> &given = rows.columns.back();
    for (std::size_t k = 0; k < order.size(); ++k)
      if (const std::size_t i = order[k]; k == 0 || is_before(order[k - 1], i))
        {
          if (!std::ranges::equal(
                point(values.size()),
                std::span(rows.columns).first(n_axes),
                {},
                {},
                [i](const auto &column) { return column[i]; }))
            break;
          values.push_back(given[i]);
        }
      else if (given[i] != values.back())
        throw input_error(
          "Lines ",
          rows.lines[order[k - 1]],
          " and ",
          rows.lines[i],
          " give two values for ",
          describe(values.size() - 1),
          ". Remove one, or name all the Arguments. For a jump, "
          "move the two a little apart.");

    double n_points = 1;
    for (const Axis &axis : axes)
      n_points *= static_cast<double>(axis.knots.size());
    if (static_cast<double>(values.size()) < n_points)
      throw input_error("No row has ",
                        describe(values.size()),
                        ". Give a row for each combination of the arguments.");
  }

  double
  DataTable::operator()(const std::span<const double> arguments)
  {
    for (std::size_t a = 0; a < axes.size() && !TrialOfFormulas::is_on; ++a)
      {
        auto &[name, knots, lowest, highest] = axes[a];
        if (arguments[a] < std::lerp(knots[0], knots[1], -slack))
          lowest = std::min(lowest, arguments[a]);
        if (arguments[a] > std::lerp(knots.back(), knots.rbegin()[1], -slack))
          highest = std::max(highest, arguments[a]);
      }
    return interpolate(arguments, 0, 0);
  }

  double
  DataTable::interpolate(const std::span<const double> arguments,
                         const std::size_t             axis,
                         const std::size_t             offset) const
  {
    if (axis == axes.size())
      return values[offset];

    const std::vector<double> &knots = axes[axis].knots;
    const double x = std::clamp(arguments[axis], knots.front(), knots.back());
    if (std::isnan(x))
      return x;
    const auto above = std::upper_bound(knots.begin(), knots.end() - 1, x);
    const std::size_t place = offset * knots.size() + (above - knots.begin());
    return std::lerp(interpolate(arguments, axis + 1, place - 1),
                     interpolate(arguments, axis + 1, place),
                     (x - above[-1]) / (above[0] - above[-1]));
  }
} // namespace pentaflow::inline base
