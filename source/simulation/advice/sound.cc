#include <pentaflow/base/error.h>

#include <iomanip>

#include "survey.h"

namespace pentaflow::inline simulation
{
  namespace
  {
    /// Collective. The largest change of a boundary's pressure within one of
    /// the slabs between the @p levels.
    double
    largest_change(const Survey &survey, const std::vector<double> &levels)
    {
      constexpr std::size_t most_slabs = 20'000;
      const std::size_t     stride     = 1 + levels.size() / most_slabs;
      double                largest    = 0;
      for (unsigned int b = 0; b < survey.names.size(); ++b)
        if (const auto pressure = survey.conditions[b]->given().pressure;
            pressure && pressure->depends_on_time() &&
            !survey.outlines[b].bounds.is_empty())
          {
            Point place = between(survey.outlines[b].bounds.lower,
                                  survey.outlines[b].bounds.upper,
                                  0.5);
            for (std::size_t i = 0; i + 1 < levels.size(); i += stride)
              {
                Range range;
                for (const double fraction : {0.0, 0.38, 0.71, 1.0})
                  {
                    place[time_axis] =
                      between(levels[i], levels[i + 1], fraction);
                    range.add((*pressure)(place));
                  }
                largest = std::max(largest, range.most - range.least);
              }
          }
      return largest;
    }
  } // namespace

  void
  note_unresolved_sound(const Survey &survey, const Notes &notes)
  {
    const TimeSettings &time = survey.setup.time;
    if (!survey.has_state() || time.accuracy > 0 ||
        !survey.builder.can_shorten() ||
        time.method == TimeSettings::Method::steady)
      return;
    const std::vector<double> levels = survey.builder.time_levels();
    const Range &p = survey.pressures, &first = survey.first_pressures;
    const double crossing =
      size_of(survey.bounds) /
      survey.gas.sound_speed(p.most, survey.temperatures.most);
    const double step =
      (levels[1] - levels[0]) /
      (time.substeps.is_constant() ? std::max(1.0, time.substeps({})) : 1);
    if (!(step > crossing))
      return;

    // In a narrow passage, friction ends the waves anyway.
    const double T = survey.temperatures.most;
    if (survey.gas.density(p.most, T) * survey.gas.sound_speed(p.most, T) *
          survey.width <
        1000 * survey.gas.viscosity(p.most, T))
      return;

    // Pressures that differ at the start set waves off at once.
    const double jump = std::max(largest_change(survey, levels),
                                 survey.setup.problem.sources.has_gravity() ?
                                   0 :
                                   first.most - first.least);
    if (jump > 0.05 * p.most && jump > 0.2 * (p.most - p.least))
      notes(
        concatenate(std::setprecision(2),
                    "Sound crosses the gas in ",
                    crossing,
                    ", but a time step lasts ",
                    step,
                    ", and the pressure changes by ",
                    std::lround(100 * jump / p.most),
                    " % within one. The waves that this makes are lost. If "
                    "they matter, set Time/Accuracy, or take at least ",
                    std::llround(std::min(
                      1e15, 10 * (levels.back() - levels.front()) / crossing)),
                    " Slabs."));
  }
} // namespace pentaflow::inline simulation
