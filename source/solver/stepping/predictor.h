#pragma once

#include <pentaflow/slab/slab.h>
#include <pentaflow/solver/problem.h>

#include <vector>

#include "solver/nonlinear/flow_scales.h"

namespace pentaflow::inline solver
{
  /// Guesses that the flow changes in a slab as it did in the one before, for
  /// as long as that guess proves good.
  class Predictor
  {
  public:
    /// Improves @p Y, which holds the state before the slab at all
    /// its nodes.
    void
    predict(const Problem    &problem,
            const Slab       &slab,
            std::span<double> Y) const;

    /// Collective. Learns from the solution @p Y.
    void
    learn(const Problem          &problem,
          const Slab             &slab,
          std::span<const double> Y_before,
          std::span<const double> Y);

  private:
    /// The increments that the last slab suggests for this one;
    /// none if it does not follow.
    std::vector<double>
    expected(const Slab &slab) const;

    /// Of each unknown in the last slab.
    std::vector<double> increments;
    std::size_t         revision   = 0;
    double              start_time = 0;
    double              end_time   = 0;
    bool                is_trusted = false;
  };
} // namespace pentaflow::inline solver
