#include <pentaflow/base/tables.h>
#include <pentaflow/geometry/cell_fits.h>
#include <pentaflow/geometry/points.h>
#include <pentaflow/geometry/simplices.h>

#include <algorithm>
#include <bit>
#include <numeric>

#include "breaks.h"
#include "cell_piece.h"
#include "rough_cell.h"

// Most cells are smooth, and Gauss's points serve them. The others are rough:
// they are cut where the field breaks, and then refined.

namespace pentaflow::inline geometry
{
  namespace
  {
    /// A field that strays from a linear one by no more than so many tolerances
    /// hides no jump that matters, and is not examined further.
    constexpr double linearity = 10;

    /// Thin features go on into the cells beside a rough one. So many probes
    /// follow one that is a hundredth of a cell wide.
    constexpr unsigned int probes_nearby = 256;

    /// The rough cells share a piece for so many probes, within these limits.
    constexpr double probes_per_piece = 8, fewest_pieces = 16,
                     most_pieces = 512;

    /// Breaks are sought at the roughest place in each of so many stretches of
    /// time, with at least so many samples.
    constexpr unsigned int n_stretches = 4, fewest_samples = 256;

    /// The power of two at or below a @p count, so that round-off has no say.
    unsigned int
    whole_count(const double count)
    {
      return std::bit_floor(static_cast<unsigned int>(count * 1.001));
    }

    class Fitter
    {
    public:
      Fitter(const Field        &given,
             const CellList     &list,
             const double        probes,
             const Communicator &communicator)
        : field(given)
        , cells(list)
        , comm(communicator)
        , n_probes(probes)
        , at_points(cells.points.size(), std::nan(""))
        , is_rough(cells.size())
        , fits{std::vector<double>(cells.corners.size()),
               std::vector<double>(cells.corners.size())}
      {
      }

      CellFits
      run()
      {
        sample_corners();
        const unsigned int n_each =
          whole_count(std::min(n_probes / std::max(n_cells, 1.0), 0x1p12));
        comm.collectively([&] {
          for (std::size_t c = 0; c < cells.size(); ++c)
            survey(c, n_each);
        });
        if (!comm.any(std::ranges::count(is_rough, true) > 0))
          return std::move(fits);

        find_breaks();
        comm.collectively([&] {
          for (std::size_t c = 0; c < cells.size() && !breaks.empty(); ++c)
            if (!is_rough[c])
              survey(c, n_each);
          follow_features(std::max(n_each, probes_nearby));
        });

        double n_rough = 0;
        for (std::size_t c = 0; c < cells.size(); ++c)
          n_rough += is_rough[c] && is_owned(c) ? 1 : 0;
        const unsigned int n_pieces = whole_count(
          std::clamp(n_probes / probes_per_piece / (comm.sum(n_rough) + 1),
                     fewest_pieces,
                     most_pieces));
        comm.collectively([&] {
          for (std::size_t c = 0; c < cells.size(); ++c)
            if (is_rough[c])
              refine(
                c,
                {std::max(n_each, was_followed[c] ? probes_nearby : n_pieces),
                 n_pieces});
        });
        return std::move(fits);
      }

    private:
      /// A place and time where the field strays from a parabola in time.
      struct Outlier
      {
        ProbePoint probe;
        double     departure = 0;
      };

      bool
      is_owned(const std::size_t c) const
      {
        return cells.is_owned.empty() || cells.is_owned[c];
      }

      std::span<const Index>
      corners_of(const std::size_t c) const
      {
        return entries_of(cells.corners, c, cells.corners_per_cell);
      }

      /// Collective. Also finds the span of time, and the field's variation.
      void
      sample_corners()
      {
        Vector<2> span = {{-HUGE_VAL, -HUGE_VAL}};
        comm.collectively([&] {
          for (const Index p : cells.corners)
            if (std::isnan(at_points[p]))
              {
                at_points[p] = field(cells.points[p]);
                span[0]      = std::max(span[0], -cells.points[p][time_axis]);
                span[1]      = std::max(span[1], cells.points[p][time_axis]);
              }
        });
        comm.max(span);
        start_time = -span[0];
        end_time   = span[1];

        const auto sum_of = [&](const auto &term) {
          double sum = 0;
          for (std::size_t c = 0; c < cells.size(); ++c)
            for (const Index p : corners_of(c))
              if (is_owned(c) && std::isfinite(at_points[p]))
                sum += term(at_points[p]);
          return comm.sum(sum);
        };
        const double count = std::max(sum_of([](double) { return 1.0; }), 1.0);
        const double mean  = sum_of(std::identity()) / count;
        n_cells            = count / cells.corners_per_cell;
        variation = 1e-10 * std::abs(mean) + sum_of([&](const double value) {
                                               return std::abs(value - mean);
                                             }) /
                                               count;
      }

      /// Fits cell @p c if it is smooth, and else marks it.
      void
      survey(const std::size_t c, const unsigned int count)
      {
        FieldOnCell cell(field, cells, c, at_points, variation);
        std::vector<FieldOnCell::Probe> probes;
        cell.scatter_probes(count, probes);
        for (std::size_t i = 0; i + 1 < breaks.size(); ++i)
          cell.probe_at((breaks[i] + breaks[i + 1]) / 2, probes);

        FieldOnCell::AtCorners moments   = {};
        double                 departure = 0;
        for (const auto &[site, value] : probes)
          departure =
            std::max(departure, std::abs(value - cell.interpolant(site)));
        for (unsigned int q = 0; q < cell.n_corners; ++q)
          {
            const auto   site   = cell.gauss_point(q);
            const double excess = cell(site) - cell.interpolant(site);
            departure           = std::max(departure, std::abs(excess));
            add(moments,
                cell.density(site) * excess / cell.n_corners,
                cell.shape_values(site));
          }

        if (departure > linearity * cell.tolerance())
          {
            CellPiece whole(cell, std::move(probes));
            whole.examine();
            if (whole.error() > 0)
              {
                is_rough[c] = true;
                for (const auto &site :
                     {whole.worst.site, cell.lowest_site, cell.highest_site})
                  call_witness({cell, site}, cell.tolerance());
                return;
              }
            whole.mend_corner_values();
            moments = {};
            whole.add_moments(0, moments);
          }
        store(c, cell, moments);
      }

      void
      call_witness(const ProbePoint &probe, const double least_departure)
      {
        if (!field.depends_on_time() || end_time == start_time)
          return;
        const TrialOfFormulas trial;
        const Point          &point = probe.point;
        const auto            at    = [&](const double fraction) {
          return field({{point[0],
                         point[1],
                         point[2],
                         between(start_time, end_time, fraction)}});
        };
        // The ends are drawn in, since a slab may well end on a jump.
        const double s =
          (point[time_axis] - start_time) / (end_time - start_time);
        const double departure =
          std::abs(at(s) - parabola({{at(1e-7), at(0.5), at(1 - 1e-7)}}, s));
        Outlier &outlier = outliers[std::min(
          static_cast<unsigned int>(s * n_stretches), n_stretches - 1)];
        if (departure > std::max(outlier.departure, least_departure))
          outlier = {probe, departure};
      }

      /// Collective.
      void
      find_breaks()
      {
        const auto all =
          comm.all_gather(std::vector(outliers.begin(), outliers.end()));
        for (std::size_t i = 0; i < all.size(); ++i)
          if (Outlier &own = outliers[i % n_stretches];
              std::tie(all[i].departure, all[i].probe.point) >
              std::tie(own.departure, own.probe.point))
            own = all[i];

        for (const auto &[probe, departure] : outliers)
          if (departure > 0)
            std::ranges::copy(
              breaks_in_time(
                field,
                probe,
                start_time,
                end_time,
                std::max(fewest_samples, whole_count(n_probes / 8))),
              std::back_inserter(breaks));
        if (breaks.empty())
          return;

        // Of the two times that mark a jump, the later is the jump's.
        breaks.insert(breaks.end(), {start_time, end_time});
        std::ranges::sort(breaks);
        breaks.erase(breaks.begin(),
                     std::unique(breaks.rbegin(),
                                 breaks.rend(),
                                 [&](const double later, const double earlier) {
                                   return later - earlier <
                                          2e-7 * (end_time - start_time);
                                 })
                       .base());
      }

      /// Searches the neighbours of rough cells closely, and theirs in turn.
      void
      follow_features(const unsigned int count)
      {
        was_followed.assign(cells.size(), false);
        std::vector<bool> touches(cells.points.size());
        for (bool spreads = true; std::exchange(spreads, false);)
          {
            for (std::size_t c = 0; c < cells.size(); ++c)
              for (const Index p : corners_of(c))
                touches[p] = touches[p] || is_rough[c];
            for (std::size_t c = 0; c < cells.size(); ++c)
              if (!is_rough[c] && !was_followed[c] &&
                  std::ranges::any_of(
                    corners_of(c), [&](const Index p) { return touches[p]; }))
                {
                  was_followed[c] = true;
                  survey(c, count);
                  spreads = spreads || is_rough[c];
                }
          }
      }

      void
      refine(const std::size_t c, const RoughCellBudget &budget)
      {
        FieldOnCell cell(field, cells, c, at_points, variation);
        store(c, cell, moments_of_rough_cell(cell, breaks, budget));
      }

      /// Corrects the corner values by their @p moments, and scales them about
      /// their mean into the field's range, as Zhang and Shu's limiter does.
      void
      store(const std::size_t             c,
            const FieldOnCell            &cell,
            const FieldOnCell::AtCorners &moments)
      {
        const unsigned int     n       = cell.n_corners;
        FieldOnCell::AtCorners weights = {}, values = cell.corner_values;
        for (unsigned int q = 0; q < n; ++q)
          {
            const auto site = cell.gauss_point(q);
            add(weights, cell.density(site) / n, cell.shape_values(site));
          }

        // A field that is nowhere a number has no range, and gets NaN for one.
        double lowest  = std::min(values[0], cell.lowest),
               highest = std::max(values[0], cell.highest);
        for (unsigned int a = 0; a < n; ++a)
          {
            lowest  = std::min(lowest, values[a]);
            highest = std::max(highest, values[a]);
            if (weights[a] > 0)
              values[a] += moments[a] / weights[a];
          }
        const double measure = std::reduce(weights.begin(), weights.end());
        const double mean =
          std::clamp(dot(weights, values) / measure, lowest, highest);
        double scale = 1;
        for (const double value : std::span(values).first(n))
          if (value < lowest || value > highest)
            scale = std::min(scale,
                             (std::clamp(value, lowest, highest) - mean) /
                               (value - mean));

        for (unsigned int a = 0; a < n; ++a)
          {
            fits.values[c * n + a]  = between(mean, values[a], scale);
            fits.weights[c * n + a] = weights[a];
          }
      }

      const Field        &field;
      const CellList     &cells;
      const Communicator &comm;
      double              n_probes;

      std::vector<double> at_points;
      double              n_cells    = 0;
      double              start_time = 0;
      double              end_time   = 0;

      /// The mean distance of the field from its mean.
      double variation = 0;

      std::vector<bool>                is_rough;
      std::vector<bool>                was_followed;
      std::array<Outlier, n_stretches> outliers = {};

      /// The times at which all cells are cut, with both ends of the span.
      std::vector<double> breaks;

      CellFits fits;
    };
  } // namespace

  CellFits
  fit_to_cells(const Field        &field,
               const CellList     &cells,
               const double        n_probes,
               const Communicator &communicator)
  {
    return Fitter(field, cells, n_probes, communicator).run();
  }
} // namespace pentaflow::inline geometry
