#pragma once

#include <pentaflow/slab/slab.h>

#include <cmath>
#include <span>
#include <vector>

#include "solver/nonlinear/flow_scales.h"

namespace pentaflow::inline solver
{
  /// Finds out when a continuation gets nowhere.
  class StagnationTest
  {
  public:
    /// Collective.
    StagnationTest(const Slab &slab, const Variables &variables);

    /// Of all ranks.
    const double n_nodes;

    const unsigned int patience;

    /// Collective. Hears of each step, and returns whether the last `patience`
    /// of them have neither lowered the @p residual nor raised the @p
    /// effective_cfl.
    bool
    has_stalled(std::span<const double> Y,
                const FlowScales       &scales,
                double                  residual,
                double                  effective_cfl);

    /// Forgets the best residual and CFL number so far.
    void
    reset()
    {
      least_residual = HUGE_VAL;
      highest_cfl    = 0;
    }

  private:
    void
    restart(std::span<const double> Y, const FlowScales &scales);

    double
    distance(std::span<const double> a, std::span<const double> b) const;

    const NodeLayout &nodes;
    std::size_t       n;
    double            least_residual = HUGE_VAL;
    double            highest_cfl    = 0;


    // Since the last progress.
    unsigned int        steps = 0;
    double              path  = 0;
    std::vector<double> first;
    std::vector<double> previous;
    FlowScales          first_scales;
  };
} // namespace pentaflow::inline solver
