#include "time_error.h"

#include <pentaflow/base/error.h>

#include <cmath>

#include "accuracy_controller.h"

namespace pentaflow::inline solver
{
  namespace
  {
    /// A smaller error earns no note. A tone has then lost 2.5 % of its height.
    constexpr double notable_time_error = 0.05;

    /// What a wave may lose in its whole life, at this Accuracy. Another scales
    /// the slabs as it does by their own jumps.
    constexpr double lifelong_loss = 0.01, at_accuracy = 1e-3;

    /// That takes no more slabs than these. A longer run is one of a slow
    /// flow, and the sound of its start would cost far more than the flow.
    constexpr double most_slabs_for_waves = 2000;

    /// A flow is expected to last this many times as long as it has so far.
    constexpr double life_by_age = 4;
  } // namespace

  double
  steering_jump(const Problem    &problem,
                const Slab       &slab,
                const BottomJump &jump,
                const StepMemory &memory)
  {
    // On cut slabs the losses fall too slowly to be worth it.
    if (!slab.bodies.empty())
      return jump.relative;

    const double length   = slab.end_time - slab.start_time,
                 duration = problem.end_time - problem.start_time;
    const double n_slabs =
      std::min({duration / length,
                life_by_age * (slab.end_time - problem.start_time) / length,
                1 / jump.renewal});
    // Their sum goes with the cube of the length, and a jump with the square.
    const double excess =
      std::pow(n_slabs * jump.relative_loss / lifelong_loss, 2.0 / 3);

    // Within a cell's crossing time, the mesh damps more than the slab does.
    const double least =
      std::max(memory.crossing_time, duration / most_slabs_for_waves);
    return std::max(jump.relative,
                    std::min(excess, std::pow(length / least, 2)) *
                      at_accuracy / error_by_jump);
  }

  void
  add_slab_error(const BottomJump &jump, TimeError &error)
  {
    const double kept = std::exp(-jump.renewal);
    for (unsigned int i = 0;
         TimeError::Energy * part : {&error.sound, &error.heat})
      {
        part->loss         = kept * part->loss + jump.losses[i];
        part->largest_loss = std::max(part->largest_loss, part->loss);
        part->departure    = std::max(part->departure, jump.departures[i]);
        ++i;
      }
  }

  std::string
  advice_on(const TimeError &error, const double accuracy)
  {
    if (!(error.estimate() > notable_time_error))
      return {};
    return concatenate(
      "The slabs are too long for this flow's waves and other quick changes, "
      "and have damped about ",
      std::lround(100 * error.estimate()),
      " % of their energy. If those matter, ",
      accuracy > 0 ? concatenate("set Time/Accuracy = ", accuracy / 10, ".") :
                     "take more Slabs, or leave them out so that Time/Accuracy "
                     "chooses their length.");
  }
} // namespace pentaflow::inline solver
