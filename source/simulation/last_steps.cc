#include "last_steps.h"

#include <pentaflow/base/error.h>
#include <pentaflow/postprocess/moments.h>

#include <iomanip>
#include <utility>

namespace pentaflow::inline simulation
{
  namespace
  {
    /// A third of the steps after which a stall ends a run, so that the
    /// way from the guess does not count as scatter.
    constexpr std::size_t steps_in_scatter = 20;
  } // namespace

  void
  LastSteps::add(const Iteration &iteration, Figures values)
  {
    if (!iteration.is_accepted)
      return;
    accepted.push_back(std::move(values));
    if (accepted.size() > steps_in_scatter)
      accepted.pop_front();
  }

  std::map<std::string, Summary::Unconverged>
  LastSteps::statistics() const
  {
    // One step has no scatter, and would look settled.
    if (accepted.size() < 2)
      return {};

    std::map<std::string, Summary::Unconverged> found;
    for (const auto &[name, last] : accepted.back())
      {
        Moments<1> moments;
        for (const Figures &values : accepted)
          moments.add({1, {{values.at(name)}}});
        found[name] = {last, moments.means[0], moments.rms(0)};
      }
    return found;
  }

  std::string
  LastSteps::description() const
  {
    const auto found = statistics();
    if (found.empty())
      return "";

    std::string text = concatenate(
      " The last forces and flows are not converged. summary.json has them "
      "under 'unconverged', with their scatter over ",
      accepted.size(),
      " steps.");
    for (const char *name : {"drag coefficient", "lift coefficient"})
      if (const auto item = found.find(name); item != found.end())
        text += concatenate(" The last ",
                            name,
                            " is ",
                            item->second.last,
                            " +- ",
                            std::setprecision(2),
                            item->second.scatter,
                            ".");
    return text;
  }
} // namespace pentaflow::inline simulation
