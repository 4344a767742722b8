#include "pressure_levels.h"

#include <algorithm>

namespace pentaflow::inline solver
{
  PressureLevels::PressureLevels(const ClosedParts            &closed_parts,
                                 const SlabEquations          &slab_equations,
                                 const PseudoTime             &pseudo_time,
                                 const std::span<const double> start)
    : closed(closed_parts)
    , equations(slab_equations)
    , Y(start)
    , variables(equations.slab->dimension)
    , n(variables.size())
  {
    if (closed.empty())
      return;
    const NodeLayout   &nodes = *equations.slab->nodes;
    std::vector<double> sums(closed.size());
    for (Index node = 0; node < nodes.size(); ++node)
      if (nodes.is_owned(node) && closed.part_of(node) != no_index)
        {
          weights.emplace_back(node,
                               pseudo_time.inertia(Y, node) * Y[node * n] /
                                 Y[node * n + variables.temperature()]);
          sums[closed.part_of(node)] += weights.back().second;
        }
    nodes.communicator().sum(sums);
    for (auto &[node, weight] : weights)
      weight /= sums[closed.part_of(node)];
  }

  std::vector<double>
  PressureLevels::mean_rises(const std::span<const double> update,
                             const bool                    of_density) const
  {
    std::vector<double> means(closed.size());
    for (const auto &[node, weight] : weights)
      {
        const std::size_t p = node * n, T = p + variables.temperature();
        means[closed.part_of(node)] +=
          weight * (update[p] / Y[p] - (of_density ? update[T] / Y[T] : 0));
      }
    equations.slab->nodes->communicator().sum(means);
    return means;
  }

  FarCoupling
  PressureLevels::add_to(FarCoupling coupling) const
  {
    if (closed.empty())
      return coupling;

    // What doubling the pressure would do. The parts share no row.
    std::vector<double> unit(n, 1.0), level(Y.size()), effect(Y.size());
    equations.scaling.unscale(unit);
    for (std::size_t p = 0; p < Y.size(); p += n)
      level[p] = Y[p] / unit[0];
    equations.jacobian.vmult(effect, level);
    if (coupling)
      coupling(effect, level);

    return
      [this, others = std::move(coupling), effect, update = std::move(level)](
        const std::span<double>       result,
        const std::span<const double> source) mutable {
        if (others)
          others(result, source);
        update.assign(source.begin(), source.end());
        equations.scaling.unscale(update);
        const std::vector<double> rises = mean_rises(update, true);
        for (const auto &[node, weight] : weights)
          for (std::size_t i = node * n; i < (node + 1) * n; ++i)
            result[i] -= rises[closed.part_of(node)] * effect[i];
      };
  }

  void
  PressureLevels::drop(const std::span<double> update) const
  {
    if (closed.empty())
      return;
    const std::vector<double> rises = mean_rises(update, false);
    for (Index node = 0; node * n < Y.size(); ++node)
      if (const Index part = closed.part_of(node); part != no_index)
        update[node * n] -= rises[part] * Y[node * n];
  }

  void
  PressureLevels::apply(const std::span<const double> update,
                        const std::span<double>       state) const
  {
    if (closed.empty())
      return;
    const std::vector<double> rises = mean_rises(update, true);
    for (Index node = 0; node * n < Y.size(); ++node)
      if (const Index part = closed.part_of(node); part != no_index)
        state[node * n] *= std::max(1 - rises[part], 0.5);
  }
} // namespace pentaflow::inline solver
