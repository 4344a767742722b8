#include "predictor.h"

#include <pentaflow/physics/padded.h>

#include <algorithm>

namespace pentaflow::inline solver
{
  bool
  Predictor::follows(const Slab &slab) const
  {
    return end_time > start_time && slab.revision == revision &&
           slab.start_time == end_time && stretch(slab) < 3;
  }

  double
  Predictor::stretch(const Slab &slab) const
  {
    return end_time > start_time ?
             (slab.end_time - slab.start_time) / (end_time - start_time) :
             1;
  }

  void
  Predictor::predict(const Problem          &problem,
                     const Slab             &slab,
                     const std::span<double> Y) const
  {
    const Variables   variables = problem.variables();
    const std::size_t n         = variables.size();
    if (!is_trusted || !follows(slab))
      return;
    const double factor = stretch(slab);
    for (std::size_t p = 0, T = variables.temperature(); p < Y.size();
         p += n, T += n)
      if (factor * std::abs(increments[p]) < 0.3 * Y[p] &&
          factor * std::abs(increments[T]) < 0.3 * Y[T])
        for (std::size_t i = p; i < p + n; ++i)
          Y[i] += factor * increments[i];
  }

  void
  Predictor::learn(const Problem                &problem,
                   const Slab                   &slab,
                   const std::span<const double> Y_before,
                   const std::span<const double> Y)
  {
    const unsigned int n = problem.variables().size();
    const PaddedVector sizes =
      FlowScales(problem, *slab.nodes, Y).of_unknowns(1e-6);
    const bool   had_guess = follows(slab);
    const double factor    = stretch(slab);
    increments.resize(Y.size());

    Vector<2> errors            = {};
    auto &[with_guess, without] = errors;
    for (std::size_t first = 0; first < Y.size(); first += n)
      for (unsigned int k = 0; k < n; ++k)
        {
          const double increment = Y[first + k] - Y_before[first + k];
          const double size      = k == problem.variables().eddy() ?
                                     HUGE_VAL :
                                     sizes[padded_index(k, slab.dimension)];
          with_guess             = std::max(
            with_guess,
            std::abs(increment - factor * increments[first + k]) / size);
          without               = std::max(without, std::abs(increment) / size);
          increments[first + k] = increment;
        }
    slab.nodes->communicator().max(errors);

    is_trusted = had_guess && with_guess < without;
    revision   = slab.revision;
    start_time = slab.start_time;
    end_time   = slab.end_time;
  }
} // namespace pentaflow::inline solver
