#include "bottom_jump.h"

#include <pentaflow/physics/padded.h>
#include <pentaflow/slab/transfer.h>

#include <algorithm>

#include "node_volumes.h"
#include "solver/assembly/cell_view.h"

namespace pentaflow::inline solver
{
  namespace
  {
    /// Collective. The mean of a function of the nodes, by their @p volumes.
    template <std::size_t n, typename Function>
    Vector<n>
    mean_over(const Slab                &slab,
              const std::vector<double> &volumes,
              const Function            &function)
    {
      Vector<n> sums  = {};
      double    total = 0;
      for (Index node = 0; node < volumes.size(); ++node)
        if (volumes[node] > 0)
          {
            add(sums, volumes[node], function(node));
            total += volumes[node];
          }
      slab.nodes->communicator().sum(sums);
      total = slab.nodes->communicator().sum(total);
      for (double &sum : sums)
        sum /= total;
      return sums;
    }

    /// Collective. The least time that a wave takes through a whole cell.
    double
    crossing_time(const Problem                &problem,
                  const Slab                   &slab,
                  const std::span<const double> Y)
    {
      double rate = 0;
      for (Index c = 0; c < slab.n_cells(); ++c)
        if (slab.parent_of_cell.empty() || slab.parent_of_cell[c] == no_index)
          {
            const CellView cell(slab, c);
            for (std::size_t a = 0; a < cell.points.size(); ++a)
              {
                const PaddedVector values =
                  padded(Y, cell.nodes[a], problem.variables());
                rate = std::max(
                  rate,
                  cell.size().fineness *
                    (speed(values) + sound_speed(problem.gas, values)));
              }
          }
      rate = slab.nodes->communicator().max(rate);
      return rate > 0 ? 1 / rate : 0;
    }
  } // namespace

  double
  bottom_jump(const Problem                &problem,
              const Slab                   &slab,
              const std::span<const double> Y_before,
              const std::span<const double> Y,

              StepMemory &memory)
  {
    const Gas &gas = problem.gas;
    const auto at  = [&](const std::span<const double> values,
                        const Index                   node) {
      return padded(values, node, problem.variables());
    };
    const std::vector<double> bottom = node_volumes(slab, slab.bottom),
                              top    = node_volumes(slab, slab.top);
    const PaddedVector &reference    = memory.reference;
    if (reference[Variables::pressure] == 0)
      {
        memory.reference = mean_over<Padded::size>(
          slab, bottom, [&](const Index node) { return at(Y_before, node); });
        memory.crossing_time = crossing_time(problem, slab, Y_before);
      }

    // The square of a change by the energy of sound, in which pressure and
    // velocity count alike; and by the temperature.
    const auto [rho, c] = mean_over<2>(slab, top, [&](const Index node) {
      const PaddedVector values = at(Y, node);
      return Vector<2>{
        gas.density(values[Variables::pressure], values[Padded::temperature]),
        sound_speed(gas, values)};
    });
    const auto squares  = [&, rho = rho, c = c](const PaddedVector &values,
                                               PaddedVector        from) {
      const double T      = values[Padded::temperature],
                   weight = gas.density(values[Variables::pressure], T) / rho;
      add(from, -1.0, values);
      return Vector<2>{std::pow(from[Variables::pressure] / (rho * c * c), 2) +
                         weight * std::pow(speed(from) / c, 2),
                       weight * std::pow(from[Padded::temperature] / T, 2)};
    };

    // Where the mesh is too coarse, simplices keep a jump even in a steady
    // flow, and shorter slabs do not help. So it counts only as far as the slab
    // changes the flow.
    std::vector<Index> above = nodes_above(slab);
    // Nor do they help much in the cells that a body cuts.
    for (Index cell = 0; cell < slab.parent_of_cell.size(); ++cell)
      if (slab.parent_of_cell[cell] != no_index)
        for (const Index point : slab.cell(cell))
          above[slab.node_of_point[point]] = no_index;
    const Vector<2> jumps = mean_over<2>(slab, bottom, [&](const Index node) {
      if (above[node] == no_index)
        return Vector<2>{};
      const Vector<2> jump   = squares(at(Y_before, node), at(Y, node)),
                      change = squares(at(Y_before, node), at(Y, above[node]));
      return Vector<2>{std::min(jump[0], change[0]),
                       std::min(jump[1], change[1])};
    });

    const Vector<2> departures = mean_over<2>(slab, top, [&](const Index node) {
      return squares(at(Y, node), reference);
    });

    // What has died away to a tenth need not be followed any further, nor a
    // change of temperature that is below one percent.

    memory.top_departure = std::max(memory.top_departure, departures[0]);
    return std::sqrt(
      jumps[0] / std::max({departures[0], 0.01 * memory.top_departure, 1e-18}) +
      jumps[1] / (departures[0] + departures[1] + 1e-4));
  }
} // namespace pentaflow::inline solver
