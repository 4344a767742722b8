#pragma once

#include <algorithm>
#include <array>
#include <string>

namespace pentaflow::inline solver
{
  /**
   * How wrong the slabs' length has made a run. The jump at a slab's bottom
   * takes its own square out of the flow's energy, and the stabilization a
   * multiple of that. So the sum of those squares tells what the slabs have
   * damped.
   */
  struct TimeError
  {
    /// Mean squares of relative changes.
    struct Energy
    {
      /// What is missing from the gas now, and the most that has been.
      double loss         = 0;
      double largest_loss = 0;

      /// The flow's largest departure from the mean state of the start.
      double departure = 0;
    };

    /// Sound of a lesser energy, in itself or beside that of the temperature,
    /// is noise. So are changes of temperature below a part in 10,000.
    static constexpr double least_sound = 1e-18, least_sound_by_heat = 1e-6,
                            least_heat = 1e-8;

    /// The sum of the squares of a change in the @p sound and in the @p heat,
    /// each relative to its departure.
    static double
    relative(const std::array<double, 2> &squares,
             const std::array<double, 2> &departures)
    {
      const auto [of_sound, of_heat] = departures;
      return squares[0] /
               std::max(
                 {of_sound, least_sound_by_heat * of_heat, least_sound}) +
             squares[1] / (of_sound + of_heat + least_heat);
    }

    /// The part of the flow's energy that was lost, from 0 to 1.
    double
    estimate() const
    {
      return std::min(1.0,
                      relative({{sound.largest_loss, heat.largest_loss}},
                               {{sound.departure, heat.departure}}));
    }

    /// That of pressure and velocity, and that of the temperature.
    Energy sound;
    Energy heat;
  };

  /// What to say at the end of a run; nothing if the @p error is small.
  std::string
  advice_on(const TimeError &error, double accuracy);
} // namespace pentaflow::inline solver
