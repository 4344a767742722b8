#include "line_search.h"

#include <algorithm>

#include "solver/stepping/gas_range.h"
#include "tuning.h"

namespace pentaflow::inline solver
{
  Trial
  LineSearch::run(const std::span<double> Y, const double linear_size) const
  {
    SlabEquations         &equations = newton.equations;
    SlabEquations::Request test      = request;
    test.with_jacobian               = false;
    test.step_start                  = start;

    levels.drop(newton.update);
    const auto apply = [&] {
      std::ranges::copy(start, Y.begin());
      const StepSize size = newton.apply(Y, scales);
      levels.apply(newton.update, Y);
      return size;
    };

    // A tiny update may leave only round-off.
    const StepSize size = apply();
    if (size.relative < linear_size ||
        size.noise < StepSize::round_off / tuning::tight_forcing)
      return {size, 1};

    for (double length = 1; true; length /= 2)
      {
        newton.assemble(Y, test);
        const double mismatch =
          equations.scale_residual() / newton.residual_norm;
        if (mismatch < 1)
          return {size, length, mismatch, request.pseudo_time == nullptr};
        if (length == 1 && size.change < tuning::moderate_change)
          if (const auto left = contraction())
            return {size, 1, *left};
        if (std::string fault =
              range_fault(equations.problem, *equations.slab, Y);
            !fault.empty())
          beyond_range = std::move(fault);
        if (length <= tuning::shortest_length)
          return {size};
        for (double &change : newton.update)
          change /= 2;
        apply();
      }
  }

  std::optional<double>
  LineSearch::contraction() const
  {
    const NodeLayout   &nodes  = *newton.equations.slab->nodes;
    std::vector<double> second = newton.second_update(coupling);
    if (!nodes.communicator().any(!second.empty()))
      return {};
    levels.drop(second);

    const std::vector<double> &sizes = newton.equations.scaling.column_scales;
    const std::size_t          n = newton.equations.problem.variables().size();
    Vector<2>                  squares = {};
    for (std::size_t i = 0; i < second.size(); ++i)
      if (nodes.is_owned(i / n))
        add(squares,
            1 / (sizes[i] * sizes[i]),
            Vector<2>{second[i] * second[i],
                      newton.update[i] * newton.update[i]});
    nodes.communicator().sum(squares);
    const double left = std::sqrt(squares[0] / squares[1]);
    return left < tuning::natural_contraction ? std::optional(left) :
                                                std::nullopt;
  }
} // namespace pentaflow::inline solver
