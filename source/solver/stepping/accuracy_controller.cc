#include "accuracy_controller.h"

#include <pentaflow/geometry/points.h>

#include <algorithm>
#include <cmath>

namespace pentaflow::inline solver
{
  namespace
  {
    /// The part of the allowed error that is aimed at.
    constexpr double target = 0.6;

    /// The cut cannot follow a body that is faster.
    constexpr double most_cells_crossed = 1.5;

    /// In crossing times: a slab so short that shorter ones gain nothing on the
    /// mesh, and the first after a departure.
    constexpr double fewest_crossings = 0.02, crossings_at_departure = 200;

    /// A lesser change of length makes no jump that matters.
    constexpr double notable_change = 0.01;

    constexpr double       most_growth   = 2.5;
    constexpr unsigned int most_failures = 12;
  } // namespace

  AccuracyController::AccuracyController(const double allowed_error,
                                         const std::vector<double> &levels,
                                         GivenChanges given_changes,
                                         StepMemory  &step_memory)
    : accuracy(allowed_error)
    , time(levels.front())
    , shortest(1e-11 *
               std::max(std::abs(levels.front()), std::abs(levels.back())))
    , changes(std::move(given_changes))
    , memory(step_memory)
    , length(memory.length > 0 ? memory.length : levels[1] - levels[0])
  {
  }

  void
  AccuracyController::resume_after(const SlabPlace &last)
  {
    time       = last.end_time;
    last_taken = last.end_time - last.start_time;
  }

  SlabPlace
  AccuracyController::next() const
  {
    // Two equal slabs are better than a long one and a scrap.
    const double kink = changes.next_kink(time);
    double       end  = kink - time <= 1.05 * length ?
                          kink :
                          time + std::min(length, (kink - time) / 2);
    while (
      !changes.is_straight(time, end, std::min(accuracy / error_by_jump, 0.1)))
      end = between(time, end, 0.7);
    return {0, 0, time, end};
  }

  double
  AccuracyController::usual_length() const
  {
    return length;
  }

  bool
  AccuracyController::may_shorten() const
  {
    return n_failures < most_failures && next().end_time - time > 4 * shortest;
  }

  void
  AccuracyController::shorten()
  {
    length = (next().end_time - time) / (++n_failures < 3 ? 2 : 4);
  }

  void
  AccuracyController::expect_departure()
  {
    if (memory.crossing_time > 0)
      length = std::min(length, crossings_at_departure * memory.crossing_time);
  }

  bool
  AccuracyController::accept(const double end_time, const SlabErrors &errors)
  {
    // The error goes with the square of the length.
    const double error =
      std::max({error_by_jump * errors.jump / accuracy,
                std::pow(errors.cells_crossed / most_cells_crossed, 2),
                1e-4});
    const double taken = end_time - time,
                 least =
                   std::max(fewest_crossings * memory.crossing_time, shortest);
    // The stabilization depends on the length, so a change of it makes a jump
    // of its own. To answer that with a shorter slab would make the next.
    const double growth = last_taken > 0 ? taken / last_taken : 1;
    if (error > 1 && taken > 1.1 * least)
      {
        length = std::max(
          least, taken * std::clamp(std::sqrt(target / error), 0.05, 0.7));
        if (growth > 1.1 && !was_rejected)
          length =
            std::max(length, last_taken * std::pow(growth, target / error));
        was_rejected = true;
        return false;
      }

    // A body may have ended the slab long before the length that was tried.
    memory.ceiling = n_failures > 0 ? length : 1.3 * memory.ceiling;

    // A slab that something else has cut short says little of the next.
    if (taken > 0.49 * length)
      {
        const double trend =
          memory.last_error > 0 ?
            std::clamp(memory.last_error / error, 0.25, 4.0) :
            1;
        const double factor =
          std::clamp(std::pow(target / error, 0.35) * std::pow(trend, 0.15),
                     std::abs(growth - 1) > notable_change ? 1.0 : 0.0,
                     was_rejected ? 1 : most_growth);
        // An equal length keeps the Jacobian.
        length = std::max({factor > 1 && factor < 1.1 ? taken : factor * taken,
                           factor > 1 ? length : 0,
                           std::min(least, most_growth * taken)});
        memory.last_error = error;
      }

    if (memory.ceiling > 10 * length)
      memory.ceiling = 0;
    if (memory.ceiling > 0)
      length = std::min(length, memory.ceiling);

    memory.length = length;
    last_taken    = taken;
    time          = end_time;
    n_failures    = 0;
    was_rejected  = false;
    return true;
  }
} // namespace pentaflow::inline solver
