#include "reuse_policy.h"

#include <algorithm>
#include <cmath>

namespace pentaflow::inline linear
{
  namespace
  {
    double
    decades(const double reduction)
    {
      return std::clamp(-std::log10(reduction), 0.5, 16.);
    }
  } // namespace

  void
  ReusePolicy::factorized(const double cost)
  {
    factorization_cost = cost;
    extra_iterations   = 0;
    n_reuses           = 0;
    slow               = false;
    if (pause > 0)
      --pause;
  }

  void
  ReusePolicy::solved_with_fresh_factors(const unsigned int iterations,
                                         const double       reduction)
  {
    iterations_per_decade = iterations / decades(reduction);

    // A level of fill saves at best half the iterations, makes each dearer, and
    // triples the factorisation. A tight tolerance is no sign of slowness.
    const double to_a_thousandth =
      std::min<double>(iterations, 3 * iterations_per_decade);
    slow = to_a_thousandth > 10 + factorization_cost;
  }

  void
  ReusePolicy::solved_with_old_factors(const unsigned int iterations,
                                       const double       tolerance)
  {
    // Fresh factors may do better by now than when they were last seen, so a
    // part of each solve counts as extra in any case.
    extra_iterations += std::max(iterations - expected_iterations(tolerance),
                                 0.1 * (iterations - 1.));
    ++n_reuses;
    next_pause = 2;
  }

  void
  ReusePolicy::old_factors_failed()
  {
    constexpr unsigned int longest_pause = 16;
    if (n_reuses > 0)
      return;
    pause      = next_pause;
    next_pause = std::min(2 * next_pause, longest_pause);
  }

  bool
  ReusePolicy::keeps_old_factors() const
  {
    return pause == 0 && extra_iterations < factorization_cost;
  }

  bool
  ReusePolicy::wants_more_fill() const
  {
    return slow;
  }

  unsigned int
  ReusePolicy::limit_with_old_factors(const double tolerance) const
  {
    // Stopping also loses the Krylov space, hence the allowance.
    const double limit =
      1.25 * expected_iterations(tolerance) + factorization_cost;
    return std::min(static_cast<unsigned int>(limit),
                    2 * limit_with_fresh_factors(tolerance));
  }

  unsigned int
  ReusePolicy::limit_with_fresh_factors(const double tolerance)
  {
    return static_cast<unsigned int>(std::max(60., 20 * decades(tolerance)));
  }

  double
  ReusePolicy::expected_iterations(const double tolerance) const
  {
    return std::ceil(iterations_per_decade * decades(tolerance));
  }
} // namespace pentaflow::inline linear
