#include "bottom_jump.h"

#include <pentaflow/physics/gas_properties.h>
#include <pentaflow/physics/padded.h>
#include <pentaflow/slab/transfer.h>
#include <pentaflow/solver/time_error.h>

#include <algorithm>
#include <numeric>

#include "node_volumes.h"
#include "solver/assembly/cell_view.h"

namespace pentaflow::inline solver
{
  namespace
  {
    /// The energy that a slab damps, by the square of its jump. The jump alone
    /// gives 1, and the stabilization adds the rest. Measured on a tone, with
    /// 12 to 48 slabs a period.
    constexpr double loss_of_prisms = 4, loss_of_simplices = 10;

    /// A disturbance whose energy has fallen to this part need not be followed
    /// any further.
    constexpr double died_away = 0.01;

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

    /// Collective. Of the whole cells.
    double
    least_diameter(const Slab &slab)
    {
      double least = HUGE_VAL;
      for (Index c = 0; c < slab.n_cells(); ++c)
        if (slab.parent_of_cell.empty() || slab.parent_of_cell[c] == no_index)
          {
            double diameter = 0;
            for (const Index a : slab.cell(c))
              for (const Index b : slab.cell(c))
                diameter = std::max(
                  diameter, spatial_distance(slab.points[a], slab.points[b]));
            least = std::min(least, diameter);
          }
      return slab.nodes->communicator().min(least);
    }

    /// Collective. The volume whose errors leave in a slab: with the gas, and
    /// as sound into a far field, at Sabine's rate.
    double
    volume_renewed(const SlabEquations          &equations,
                   const std::span<const double> Y)
    {
      double volume = 0;
      for (const BoundaryNodes::Share &share : equations.boundary.shares)
        if (const auto &traits = equations.conditions[share.boundary]->traits();
            !traits.impermeable)
          {
            const PaddedVector values =
              padded(Y, share.node, equations.problem.variables());
            volume += std::max(dot(velocity_of(values), share.normal), 0.0);
            if (traits.has_stream)
              volume +=
                share.area * sound_speed(equations.problem.gas, values) / 4;
          }
      return equations.slab->nodes->communicator().sum(volume);
    }
  } // namespace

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
              rate =
                std::max(rate,
                         cell.size().fineness *
                           (speed(values) + sound_speed(problem.gas, values)));
            }
        }
    rate = slab.nodes->communicator().max(rate);
    return rate > 0 ? 1 / rate : 0;
  }

  BottomJump
  bottom_jump(const SlabEquations          &equations,
              const std::span<const double> Y_before,
              const std::span<const double> Y,
              StepMemory                   &memory)
  {
    const Problem &problem = equations.problem;
    const Slab    &slab    = *equations.slab;
    const Gas     &gas     = problem.gas;
    const auto     at      = [&](const std::span<const double> values,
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
    // velocity count alike; and by the temperature, beyond what sound does to
    // it.
    const auto [rho, c] = mean_over<2>(slab, top, [&](const Index node) {
      const PaddedVector values = at(Y, node);
      return Vector<2>{
        gas.density(values[Variables::pressure], values[Padded::temperature]),
        sound_speed(gas, values)};
    });
    const double gruneisen =
      GasProperties<double>(
        gas, reference[Variables::pressure], reference[Padded::temperature])
        .gruneisen();
    const auto squares = [&, rho = rho, c = c](const PaddedVector &values,
                                               PaddedVector        from) {
      const double T      = values[Padded::temperature],
                   weight = gas.density(values[Variables::pressure], T) / rho;
      add(from, -1.0, values);
      const double compression = from[Variables::pressure] / (rho * c * c);
      return Vector<2>{
        compression * compression + weight * std::pow(speed(from) / c, 2),
        weight *
          std::pow(from[Padded::temperature] / T - gruneisen * compression, 2)};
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
    // Each prism of a vertex has a jump like the first.
    const bool          has_prisms = slab.cell_type == Slab::Cells::prisms;
    std::vector<double> by_jump(
      above.size(), has_prisms ? loss_of_prisms : loss_of_simplices);
    for (Index p = 0; has_prisms && p < slab.substeps.size(); ++p)
      by_jump[slab.node_of_point[p]] = loss_of_prisms * slab.substeps[p];

    // No energy is lost where a boundary imposes the jump.
    std::vector<double> imposed(Y_before.begin(), Y_before.end());
    equations.impose(imposed);

    const auto jump_from = [&](const std::span<const double> before,
                               const Index                   node) {
      if (above[node] == no_index)
        return Vector<2>{};
      const Vector<2> jump   = squares(at(before, node), at(Y, node)),
                      change = squares(at(before, node), at(Y, above[node]));
      const auto counted     = [&](const std::size_t i) {
        if (jump[i] <= change[i])
          return jump[i];
        // A valve keeps so much of it that the change itself, which is of the
        // first order, would set every length.
        return change[i] * (slab.bodies.empty() ? 1 : change[i] / jump[i]);
      };
      return Vector<2>{counted(0), counted(1)};
    };
    const Vector<4> jumps = mean_over<4>(slab, bottom, [&](const Index node) {
      const Vector<2> jump = jump_from(Y_before, node),
                      loss = at(imposed, node) == at(Y_before, node) ?
                               jump :
                               jump_from(imposed, node);
      return Vector<4>{
        jump[0], jump[1], by_jump[node] * loss[0], by_jump[node] * loss[1]};
    });
    const auto      departures_of = [&](const std::span<const double> values,
                                   const std::vector<double>    &volumes) {
      return mean_over<2>(slab, volumes, [&](const Index node) {
        return squares(at(values, node), reference);
      });
    };
    const Vector<2> departures = departures_of(Y, top);


    const double top_departure = std::max(memory.top_departure, departures[0]);
    const Vector<2> scales     = {{std::max(departures[0],
                                        died_away * top_departure),
                                   departures[1]}},
                    losses     = {{jumps[2], jumps[3]}};
    BottomJump result          = {
               std::sqrt(TimeError::relative({{jumps[0], jumps[1]}}, scales)),
               losses,
               departures,
               TimeError::relative(losses, scales),
               volume_renewed(equations, Y) /
                 slab.nodes->communicator().sum(std::reduce(top.begin(), top.end())),
               top_departure};

    if (slab.start_time == problem.start_time)
      {
        const Vector<2> first = departures_of(Y_before, bottom);
        result.departures     = {{std::max(departures[0], first[0]),
                                  std::max(departures[1], first[1])}};
        // So short a slab only fits the initial condition to the mesh.
        if (c * (slab.end_time - slab.start_time) < least_diameter(slab))
          result.losses = {};
      }
    return result;
  }
} // namespace pentaflow::inline solver
