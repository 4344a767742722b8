#include <pentaflow/solver/step_controller.h>

#include <algorithm>
#include <cassert>
#include <utility>

namespace pentaflow::inline solver
{
  StepController::StepController(std::vector<double> planned_levels,
                                 const bool          can_shorten)
    : levels(std::move(planned_levels))
    , is_flexible(can_shorten)
  {
    assert(levels.size() >= 2 && std::is_sorted(levels.begin(), levels.end()));
    plan(0);
  }

  void
  StepController::plan(const unsigned int index)
  {
    pieces.clear();
    if (index + 1 < levels.size())
      pieces.push_back({index, 0, levels[index], levels[index + 1]});
  }

  void
  StepController::resume_after(const SlabPlace &last)
  {
    const double time = last.end_time, tolerance = last.time_tolerance();
    unsigned int index = 0;
    while (index + 1 < levels.size() && levels[index + 1] <= time + tolerance)
      ++index;
    plan(index);
    if (pieces.empty())
      return;

    while (time > next().start_time + tolerance &&
           next().halvings < last.halvings)
      {
        shorten();
        if (time >= next().end_time - tolerance)
          pieces.pop_back();
      }
    pieces.back().start_time = time;
  }

  SlabPlace
  StepController::next() const
  {
    assert(!pieces.empty());
    return pieces.back();
  }

  bool
  StepController::may_shorten() const
  {
    return is_flexible && next().halvings < SlabPlace::most_halvings;
  }

  void
  StepController::shorten()
  {
    SlabPlace first = next();
    ++first.halvings;
    pieces.back()  = first;
    first.end_time = pieces.back().start_time =
      (first.start_time + first.end_time) / 2;
    pieces.push_back(first);
  }

  double
  StepController::usual_length() const
  {
    return levels[next().index + 1] - levels[next().index];
  }

  bool
  StepController::accept(const double end_time, const SlabErrors & /*errors*/)
  {
    const SlabPlace tried = next();
    if (end_time < tried.end_time)
      pieces.back().start_time = end_time;
    else
      pieces.pop_back();
    if (pieces.empty())
      plan(tried.index + 1);
    return true;
  }
} // namespace pentaflow::inline solver
