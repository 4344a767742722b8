#include "breaks.h"

#include <pentaflow/base/kinks.h>
#include <pentaflow/base/tables.h>
#include <pentaflow/geometry/points.h>

#include <algorithm>
#include <bit>
#include <cassert>

namespace pentaflow::inline geometry
{
  namespace
  {
    /// The @p field on the line through a @p point along an @p axis.
    std::function<double(double)>
    along(const Field &field, const Point &point, const unsigned int axis)
    {
      return [&field, at = point, axis](const double coordinate) mutable {
        at[axis] = coordinate;
        return field(at);
      };
    }

    /// Halves the @p samples, which begin at number @p first, until a parabola
    /// fits each part within the @p tolerance.
    void
    add_knots(const std::span<const double> samples,
              const std::size_t             first,
              const double                  tolerance,
              std::vector<std::size_t>     &knots)
    {
      const std::size_t n      = samples.size() - 1;
      const Vector<3>   values = {{samples[0], samples[n / 2], samples[n]}};
      for (std::size_t i = 1; i < n; ++i)
        if (std::abs(samples[i] - parabola(values,
                                           static_cast<double>(i) /
                                             static_cast<double>(n))) >
            tolerance)
          {
            knots.push_back(first + n / 2);
            add_knots(samples.first(n / 2 + 1), first, tolerance, knots);
            add_knots(samples.last(n / 2 + 1), first + n / 2, tolerance, knots);
            return;
          }
    }
  } // namespace

  ProbePoint::ProbePoint(const FieldOnCell &cell, const FieldOnCell::Site &site)
    : point(cell.place(site))
  {
    // A direction that no feature is likely to follow.
    FieldOnCell::Site aside = {.level = cell.is_prism ? 0.37 : 0};
    double            rest  = 1;
    for (unsigned int a = 1; a < cell.n_shares; ++a)
      rest -= aside.shares[a] = 0.29 * rest;
    aside.shares[0] = rest;
    beside          = between(point, cell.place(aside), 1e-2);
  }

  std::vector<double>
  breaks_in_time(const Field       &field,
                 const ProbePoint  &probe,
                 const double       from,
                 const double       to,
                 const unsigned int intervals)
  {
    assert(std::has_single_bit(intervals));
    const TrialOfFormulas trial;

    // The ends are drawn in, since a slab may well end on a jump.
    const double first          = between(from, to, 1e-7),
                 last           = between(to, from, 1e-7);
    const auto          signal  = along(field, probe.point, time_axis);
    const auto          samples = sample_evenly(signal, first, last, intervals);
    std::vector<double> times   = find_kinks(signal, first, last, samples);
    if (times.empty())
      {
        const auto [lowest, highest] = std::ranges::minmax(samples);
        std::vector<std::size_t> knots;
        add_knots(samples, 0, smoothness * (highest - lowest), knots);
        for (const std::size_t knot : knots)
          times.push_back(
            between(from, to, static_cast<double>(knot) / intervals));
        return times;
      }

    // A front that travels passes each place at another time.
    const auto other  = along(field, probe.beside, time_axis);
    const auto others = find_kinks(
      other, first, last, sample_evenly(other, first, last, intervals));
    std::erase_if(times, [&](const double time) {
      const double margin = 1e-6 * (to - from);
      const auto   found  = std::ranges::lower_bound(others, time - margin);
      return found == others.end() || *found > time + margin;
    });
    return times;
  }

  std::vector<double>
  breaks_in_space(const Field       &field,
                  const ProbePoint  &probe,
                  const FieldOnCell &cell,
                  const unsigned int axis)
  {
    constexpr unsigned int n_steps = 4;
    const TrialOfFormulas  trial;

    const auto [lowest, highest] =
      std::ranges::minmax(std::span(cell.corners).first(cell.n_corners),
                          {},
                          [&](const Point &p) { return p[axis]; });
    const auto signal   = along(field, probe.point, axis),
               other    = along(field, probe.beside, axis);
    const double margin = 1e-7 * (highest[axis] - lowest[axis]),
                 least  = smoothness * (cell.highest - cell.lowest);

    // Outwards from the probe, which may be all that has seen the feature.
    std::vector<double> places;
    for (const double end : {lowest[axis], highest[axis]})
      for (unsigned int i = 0; i < n_steps && margin > 0; ++i)
        {
          const auto at = [&](const double s) {
            return between(probe.point[axis], end, (i + s) / n_steps);
          };
          const auto      step = [&](const double s) { return signal(at(s)); };
          const Vector<3> values = {{step(0), step(0.5), step(1)}};
          if (!(std::abs(values[1] - (values[0] + values[2]) / 2) > least))
            continue;
          if (const auto s = find_jump(step, values, 0);
              s &&
              std::abs(other(at(*s) + margin) - other(at(*s) - margin)) > least)
            places.push_back(at(*s));
        }
    return places;
  }

  std::optional<double>
  find_jump(const std::function<double(double)> &f,
            const Vector<3>                      values,
            const double                         margin)
  {
    constexpr double precision = 1e-10;

    double from = 0, to = 1;
    auto [first, middle, last] = values;
    const double rise =
      std::max(std::abs(middle - first), std::abs(last - middle));
    while (to - from > precision)
      {
        if (std::abs(middle - first) > std::abs(last - middle))
          {
            to   = (from + to) / 2;
            last = middle;
          }
        else
          {
            from  = (from + to) / 2;
            first = middle;
          }
        // A smooth field's rise halves with each step.
        if (std::abs(last - first) < rise / 5 || to < margin ||
            from > 1 - margin)
          return {};
        middle = f((from + to) / 2);
      }
    return (from + to) / 2;
  }
} // namespace pentaflow::inline geometry
