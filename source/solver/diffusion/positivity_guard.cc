#include "positivity_guard.h"

#include <pentaflow/physics/padded.h>

#include <algorithm>
#include <utility>

#include "nodal_diffusion.h"
#include "solver/assembly/cell_view.h"

namespace pentaflow::inline solver
{
  namespace
  {
    constexpr double weakest   = 0.25;
    constexpr double strongest = 1e3;
  } // namespace

  void
  PositivityGuard::reset(const Index n_nodes)
  {
    collapses_in_a_row.assign(n_nodes, 0);
    strengths.assign(n_nodes, 0);
    raises.assign(n_nodes, 0);
    is_fleeting.assign(n_nodes, false);
    is_active = false;
  }

  void
  PositivityGuard::resume(const NodeLayout             &nodes,
                          const std::span<const double> Y_before)
  {
    reset(nodes.size());
    kept_strengths.resize(nodes.size());
    first_pressures.resize(nodes.size());
    for (Index node = 0; node < nodes.size(); ++node)
      {
        const double pressure =
          Y_before[node * (Y_before.size() / nodes.size())];
        if (kept_strengths[node] > 0 &&
            std::abs(pressure / first_pressures[node] - 1) < 0.2)
          {
            strengths[node] = kept_strengths[node];
            has_changed     = true;
          }
        else
          {
            kept_strengths[node]  = 0;
            first_pressures[node] = pressure;
          }
      }
    settle(nodes);
  }

  void
  PositivityGuard::observe(const Index node, const bool collapses)
  {
    if (!collapses)
      collapses_in_a_row[node] = 0;
    else if (collapses_in_a_row[node] < patience - 1 && strengths[node] == 0)
      ++collapses_in_a_row[node];
    else
      raise(node);
  }

  void
  PositivityGuard::keep()
  {
    kept_strengths = strengths;
    for (std::size_t node = 0; node < strengths.size(); ++node)
      if (is_fleeting[node])
        kept_strengths[node] = 0;
  }

  void
  PositivityGuard::suspect(const Index node, const bool lasts)
  {
    is_fleeting[node] = !lasts;
    if (strengths[node] < 2)
      raise(node);
  }

  void
  PositivityGuard::raise(const Index node)
  {
    strengths[node] = std::clamp(4 * strengths[node], weakest, strongest);
    ++raises[node];
    has_changed = true;
  }

  void
  PositivityGuard::relax()
  {
    constexpr unsigned int most_raises = 8;
    for (std::size_t node = 0; node < strengths.size(); ++node)
      if (double &strength = strengths[node];
          strength > 0 && raises[node] < most_raises)
        {
          strength    = strength < weakest / 100 ? 0 : strength / 8;
          has_changed = true;
        }
  }

  bool
  PositivityGuard::settle(const NodeLayout &nodes)
  {
    if (!nodes.communicator().any(std::exchange(has_changed, false)))
      return false;
    nodes.update_ghosts(strengths, 1);
    is_active = nodes.communicator().any(std::ranges::any_of(
      strengths, [](const double strength) { return strength > 0; }));
    return true;
  }

  void
  PositivityGuard::add(const Problem  &problem,
                       const Slab     &slab,
                       const Sparsity &sparsity,
                       const Assembly &assembly) const
  {
    if (!is_active)
      return;
    NodalDiffusion diffusion(problem, sparsity, false);
    diffusion.weights.resize(sparsity.columns.size());
    for (Index c = 0; c < slab.n_cells(); ++c)
      {
        double strength = 0;
        for (const Index point : slab.cell(c))
          strength = std::max(strength, strengths[slab.node_of_point[point]]);
        if (strength == 0)
          continue;

        const CellView    cell(slab, c);
        const std::size_t n_vertices = cell.points.size();
        double            wave_speed = 0;
        for (std::size_t a = 0; a < n_vertices; ++a)
          {
            const PaddedVector Y =
              padded(assembly.Y, cell.nodes[a], problem.variables());
            wave_speed =
              std::max(wave_speed, speed(Y) + sound_speed(problem.gas, Y));
          }
        const CellGeometry::Size size = cell.size();
        const bool               is_cut =
          !slab.parent_of_cell.empty() && slab.parent_of_cell[c] != no_index;
        for (std::size_t a = 0; a < n_vertices; ++a)
          for (std::size_t b = 0; b < a; ++b)
            {
              // By its least width, a sliver would pass as much along a gap as
              // a whole cell.
              const double length = cell.distance(a, b);
              const double pace =
                is_cut && length * size.fineness > 1 ?
                  wave_speed / length :
                  wave_speed * size.fineness + size.fineness_in_time;
              const double rate =
                strength * size.volume * pace / (n_vertices * n_vertices);
              for (const auto &[from, to] :
                   {std::pair(cell.nodes[a], cell.nodes[b]),
                    {cell.nodes[b], cell.nodes[a]}})
                {
                  diffusion.weights[sparsity.position(from, from)] += rate;
                  diffusion.weights[sparsity.position(from, to)] -= rate;
                }
            }
      }
    diffusion.add(slab, assembly);
  }
} // namespace pentaflow::inline solver
