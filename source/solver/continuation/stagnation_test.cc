#include "stagnation_test.h"

#include <pentaflow/physics/variables.h>

#include <algorithm>

#include "solver/nonlinear/tuning.h"

namespace pentaflow::inline solver
{
  namespace
  {
    /// A shock travels if this part of the path of ln p is gain, if that is at
    /// least so much for each node, and if the flow's scales stay within this
    /// factor.
    constexpr double straight_part = 0.25, least_gain = 0.01, like_scales = 1.2;

    bool
    are_alike(const double a, const double b)
    {
      return a < like_scales * b && b < like_scales * a;
    }

    /// A shock moves by about a cell in each step, so it needs more of them to
    /// reach its steady place in a finer mesh.
    unsigned int
    patience_for(const Slab &slab, const double n_nodes)
    {
      constexpr double part_of_mesh = 0.3, most = 200;
      const double     across = std::pow(n_nodes, 1.0 / slab.dimension);
      return static_cast<unsigned int>(
        std::clamp<double>(part_of_mesh * across, tuning::patience, most));
    }
  } // namespace

  StagnationTest::StagnationTest(const Slab &slab, const Variables &variables)
    : n_nodes(slab.nodes->communicator().sum(slab.nodes->n_owned()))
    , patience(patience_for(slab, n_nodes))
    , nodes(*slab.nodes)
    , n(variables.size())
  {
  }

  void
  StagnationTest::restart(const std::span<const double> Y,
                          const FlowScales             &scales)
  {
    steps = 0;
    path  = 0;
    first.assign(Y.begin(), Y.end());
    previous     = first;
    first_scales = scales;
  }

  double
  StagnationTest::distance(const std::span<const double> a,
                           const std::span<const double> b) const
  {
    double sum = 0;
    for (Index node = 0; node < nodes.size(); ++node)
      if (nodes.is_owned(node))
        sum += std::abs(std::log(a[node * n] / b[node * n]));
    return nodes.communicator().sum(sum);
  }

  bool
  StagnationTest::has_stalled(const std::span<const double> Y,
                              const FlowScales             &scales,
                              const double                  residual,
                              const double                  effective_cfl)
  {
    const bool is_lower = residual < tuning::residual_progress * least_residual;
    const bool is_higher = effective_cfl > tuning::cfl_progress * highest_cfl;
    if (is_lower)
      least_residual = residual;
    if (is_higher)
      highest_cfl = effective_cfl;
    if (is_lower || is_higher)
      {
        restart(Y, scales);
        return false;
      }

    path += distance(Y, previous);
    previous.assign(Y.begin(), Y.end());
    if (++steps < patience)
      return false;

    // A shock that travels to its place keeps the residual up and the steps
    // short. But unlike a cycle it gets somewhere, and unlike a runaway it
    // stays in its range.
    const double gain = distance(Y, first);
    const bool   travels =
      gain > straight_part * path && gain > least_gain * n_nodes &&
      are_alike(scales.pressure, first_scales.pressure) &&
      are_alike(scales.temperature, first_scales.temperature);
    restart(Y, scales);
    return !travels;
  }
} // namespace pentaflow::inline solver
