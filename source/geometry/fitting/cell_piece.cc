#include "cell_piece.h"

#include <pentaflow/geometry/points.h>

#include <algorithm>

#include "breaks.h"

namespace pentaflow::inline geometry
{
  namespace
  {
    /// The lattice is drawn in by this part, so that a jump on the piece's
    /// border is none within it. Jumps are located far more closely.
    constexpr double lattice_inset = 1e-6;


    /// A jump this near the end of an edge is taken to be at that end.
    constexpr double jump_margin = 1.0 / 256;

    FieldOnCell::Site
    midway(const unsigned int a, const unsigned int b, const double level)
    {
      FieldOnCell::Site site = {.level = level};
      site.shares[a] += 0.5;
      site.shares[b] += 0.5;
      return site;
    }
  } // namespace

  CellPiece::Site
  CellPiece::Line::at(const double fraction) const
  {
    Site site = {.level = between(from.level, to.level, fraction)};
    add(site.shares, 1 - fraction, from.shares);
    add(site.shares, fraction, to.shares);
    return site;
  }

  CellPiece::CellPiece(FieldOnCell &whole, std::vector<Probe> known)
    : cell(&whole)
    , upper_level(whole.is_prism ? 1 : 0)
    , probes(std::move(known))
  {
    for (unsigned int a = 0; a < cell->n_shares; ++a)
      corners[a][a] = 1;
  }

  CellPiece::Site
  CellPiece::in_cell(const Site &site) const
  {
    return {combine(site.shares, corners),
            between(lower_level, upper_level, site.level)};
  }

  double
  CellPiece::quadratic(const Site &site) const
  {
    const auto &L         = site.shares;
    Vector<3>   on_levels = {};
    for (unsigned int a = 0; a < cell->n_shares; ++a)
      for (unsigned int b = 0; b <= a; ++b)
        add(on_levels,
            a == b ? L[a] * (2 * L[a] - 1) : 4 * L[a] * L[b],
            Vector<3>{{lattice[0][a][b], lattice[1][a][b], lattice[2][a][b]}});
    return cell->has_levels ? parabola(on_levels, site.level) : on_levels[0];
  }

  Point
  CellPiece::center() const
  {
    Site site = {.level = 0.5};
    std::fill_n(site.shares.begin(), cell->n_shares, 1.0 / cell->n_shares);
    return cell->place(in_cell(site));
  }

  CellPiece
  CellPiece::part_of(const double part) const
  {
    CellPiece copy(*cell, {});
    copy.volume      = part * volume;
    copy.corners     = corners;
    copy.lower_level = lower_level;
    copy.upper_level = upper_level;
    return copy;
  }

  void
  CellPiece::examine()
  {
    if (departure >= 0)
      return;
    const unsigned int n = cell->n_shares;
    for (unsigned int l = 0; l < (cell->has_levels ? 3 : 1); ++l)
      for (unsigned int a = 0; a < n; ++a)
        for (unsigned int b = 0; b <= a; ++b)
          {
            Site site = midway(a, b, between(l / 2.0, 0.5, lattice_inset));
            for (unsigned int c = 0; c < n; ++c)
              site.shares[c] = between(site.shares[c], 1.0 / n, lattice_inset);
            lattice[l][a][b] = (*cell)(in_cell(site));
          }
    for (unsigned int q = 0; q < cell->n_corners; ++q)
      {
        const Site site = cell->gauss_point(q);
        probes.push_back({site, (*cell)(in_cell(site))});
      }

    departure = 0;
    for (const Probe &probe : probes)
      if (const double off = std::abs(probe.value - quadratic(probe.site));
          off > departure)
        {
          departure = off;
          worst     = probe;
        }
  }

  void
  CellPiece::mend_corner_values() const
  {
    const unsigned int n = cell->n_shares;
    for (unsigned int a = 0; a < cell->n_corners; ++a)
      if (const double within =
            lattice[cell->has_levels && a >= n ? 2 : 0][a % n][a % n];
          std::abs(cell->corner_values[a] - within) >
          100 * lattice_inset * (cell->highest - cell->lowest))
        cell->corner_values[a] = within;
  }

  void
  CellPiece::add_moments(const double            n_probes,
                         FieldOnCell::AtCorners &moments) const
  {
    const auto add_at = [&](const Site &site, const double amount) {
      add(moments,
          volume * cell->density(site) * amount,
          cell->shape_values(site));
    };
    const bool is_rough = n_probes > 0 && error() > 0;
    for (const Probe &probe : std::span(probes).last(cell->n_corners))
      {
        const Site site = in_cell(probe.site);
        add_at(site,
               ((is_rough ? quadratic(probe.site) : probe.value) -
                cell->interpolant(site)) /
                 cell->n_corners);
      }

    // The probes at hand have shaped the pieces, so only fresh ones are fair.
    const auto count = static_cast<unsigned int>(
      std::ceil((is_rough ? 2 : 1) * n_probes * volume));
    for (unsigned int k = 0; k < count; ++k)
      {
        const Site site = cell->scattered_site();
        if (const double missed = (*cell)(in_cell(site)) - quadratic(site);
            is_rough || std::abs(missed) > 4 * cell->tolerance())
          add_at(in_cell(site), missed / count);
      }
  }

  std::vector<CellPiece::Line>
  CellPiece::lines() const
  {
    std::vector<Line> all;
    for (unsigned int a = 0; a < cell->n_shares; ++a)
      for (unsigned int b = 0; b <= a; ++b)
        {
          if (cell->has_levels)
            all.push_back(
              {midway(a, b, 0),
               midway(a, b, 1),
               {{lattice[0][a][b], lattice[1][a][b], lattice[2][a][b]}}});
          for (unsigned int l = 0; b < a && l < (cell->has_levels ? 3 : 1); ++l)
            {
              const double level = between(l / 2.0, 0.5, lattice_inset);
              all.push_back(
                {midway(a, a, level),
                 midway(b, b, level),
                 {{lattice[l][a][a], lattice[l][a][b], lattice[l][b][b]}}});
            }
        }
    std::ranges::stable_sort(all, std::greater<>(), &Line::bend);
    return all;
  }

  std::vector<CellPiece>
  CellPiece::split() const
  {
    const std::vector<Line> edges = lines();
    if (edges.front().bend() < departure / 4)
      {
        // What the lattice misses becomes a corner.
        std::vector<CellPiece> parts = split_around(worst.site.shares);
        if (!cell->has_levels)
          return parts;
        std::vector<CellPiece> all;
        for (const CellPiece &part : parts)
          std::ranges::move(part.split_levels(worst.site.level),
                            std::back_inserter(all));
        return all;
      }

    for (const Line &edge : edges)
      if (edge.bend() < edges.front().bend() / 4)
        break;
      else if (const auto jump = find_jump(
                 [&](const double s) { return (*cell)(in_cell(edge.at(s))); },
                 edge.values,
                 jump_margin))
        return split_along(edge, *jump);
    return split_along(edges.front(), 0.5);
  }

  std::vector<CellPiece>
  CellPiece::split_at(const unsigned int axis, const double coordinate) const
  {
    const unsigned int n          = cell->n_shares;
    const bool         is_upright = cell->is_prism && axis == time_axis;
    const auto         height     = [&](const Site &site) {
      return cell->place(in_cell(site))[axis] - coordinate;
    };
    // What was cut there before lies on the plane, but for round-off.
    double extent = 0;
    for (unsigned int a = 1; a < cell->n_corners; ++a)
      extent = std::max(
        extent, std::abs(cell->corners[a][axis] - cell->corners[0][axis]));
    const double margin = 1e-14 * std::abs(coordinate) + 1e-9 * extent;

    FieldOnCell::Shares heights = {};
    for (unsigned int a = 0; a < n; ++a)
      heights[a] = height(midway(a, a, 0));
    for (unsigned int a = 0; a < n; ++a)
      for (unsigned int b = 0; b < n; ++b)
        {
          const Line line = {midway(a, a, 0),
                             is_upright ? midway(a, a, 1) : midway(b, b, 0),
                             {}};
          if (const double from = heights[a],
              to                = is_upright ? height(line.to) : heights[b];
              from < -margin && to > margin)
            return split_along(line, from / (from - to));
          if (is_upright)
            return {};
        }
    return {};
  }

  std::vector<CellPiece>
  CellPiece::split_along(const Line &line, const double fraction) const
  {
    return line.from.level == line.to.level ?
             split_around(line.at(fraction).shares) :
             split_levels(fraction);
  }

  std::vector<CellPiece>
  CellPiece::split_around(const FieldOnCell::Shares &apex) const
  {
    std::vector<CellPiece> parts;
    for (unsigned int a = 0; a < cell->n_shares; ++a)
      if (apex[a] > 0)
        {
          CellPiece &part = parts.emplace_back(part_of(apex[a]));
          part.corners[a] = combine(apex, corners);
          for (Probe probe : probes)
            {
              auto        &shares = probe.site.shares;
              const double own    = shares[a] / apex[a];
              add(shares, -own, apex);
              shares[a] = own;
              if (std::ranges::min(std::span(shares).first(cell->n_shares)) >
                  lattice_inset)
                part.probes.push_back(probe);
            }
        }
    return parts;
  }

  std::vector<CellPiece>
  CellPiece::split_levels(const double level) const
  {
    std::vector<CellPiece> parts;
    for (const auto &[from, to] : {std::pair(0.0, level), {level, 1.0}})
      {
        CellPiece &part  = parts.emplace_back(part_of(to - from));
        part.lower_level = between(lower_level, upper_level, from);
        part.upper_level = between(lower_level, upper_level, to);
        for (Probe probe : probes)
          {
            probe.site.level = (probe.site.level - from) / (to - from);
            if (std::abs(probe.site.level - 0.5) < 0.5 - lattice_inset)
              part.probes.push_back(probe);
          }
      }
    return parts;
  }
} // namespace pentaflow::inline geometry
