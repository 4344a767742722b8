#include "travel.h"

#include <algorithm>

namespace pentaflow::inline solver
{
  namespace
  {
    /// How much too far a light body goes against a sealed pocket of air, whose
    /// volume the cut has not changed.
    constexpr double usual_overshoot = 3.5;
  } // namespace

  Travel::Travel(const Freedom     &freedom,
                 const unsigned int own_coordinate,
                 const BodyState   &state,
                 const SlabPlace   &slab)
    : coordinate(own_coordinate)
    , inertia(freedom.inertia[coordinate])
    , lower_stop(freedom.lower_stop[coordinate])
    , upper_stop(freedom.upper_stop[coordinate])
    , place(state.place[coordinate])
    , speed(state.speed[coordinate])
    , acceleration(state.acceleration[coordinate])
    , top_speed(std::max(state.top_speed[coordinate], std::abs(speed)))
    , origin(freedom.start[coordinate])
    , reach(state.reach[coordinate])
    , start_time(slab.start_time)
    , end_time(slab.end_time)
    , cut_from(state.cut_place[coordinate])
    , cut_to(cut_from)
  {
    speed_rise = acceleration * length() / 2;
    mean_speed = speed + speed_rise;
  }

  void
  Travel::end_at(const double end)
  {
    if (end == end_time)
      return;
    const double first_speed = speed_at(0);
    speed_rise *= (end - start_time) / length();
    mean_speed = first_speed + speed_rise;
    end_time   = end;
    last_try.reset();
    better_cut.reset();
  }

  double
  Travel::place_at(const double fraction) const
  {
    return place +
           length() * fraction * (mean_speed + speed_rise * (fraction - 1));
  }

  double
  Travel::speed_at(const double fraction) const
  {
    return mean_speed + speed_rise * (2 * fraction - 1);
  }

  double
  Travel::last_speed() const
  {
    return speed + 2 * speed_rise - damping * trend_gain();
  }

  double
  Travel::way() const
  {
    return length() * (std::abs(mean_speed) + std::abs(speed_rise));
  }

  std::array<double, 2>
  Travel::response(const Moments<double> &force) const
  {
    const double g0 = force.mean * length() / inertia,
                 g1 = force.trend * length() / inertia;
    return {{speed + (g0 - g1) / 2, speed + g0}};
  }

  double
  Travel::rise_for(const double mean, const double last) const
  {
    const double g0 = last - speed, g1 = g0 - 2 * (mean - speed);
    return (g0 + damping * g1) / 2;
  }

  double
  Travel::acceleration_by(const double mean, const double last) const
  {
    const double g1 = last - 2 * mean;
    return (last + (3 - 2 * damping) * g1) / length();
  }

  // From the speeds, for the force on a light body is known far less well.
  double
  Travel::trend_gain() const
  {
    return 2 * (speed - speed_at(0)) / (1 + damping);
  }

  double
  Travel::jump(const double least) const
  {
    if (is_held)
      return 0;
    const double range =
      std::isfinite(upper_stop - lower_stop) ? upper_stop - lower_stop : reach;
    return std::abs(trend_gain()) /
           std::max(
             {top_speed, way() / length(), 0.05 * range / length(), least});
  }

  void
  Travel::describe(Trajectory &trajectory) const
  {
    trajectory.start_time             = start_time;
    trajectory.end_time               = end_time;
    trajectory.from[coordinate]       = cut_from;
    trajectory.to[coordinate]         = cut_to;
    trajectory.mean_speed[coordinate] = mean_speed;
    trajectory.speed_rise[coordinate] = speed_rise;
    trajectory.bulge[coordinate]      = -speed_rise * length() / 4;
  }

  bool
  Travel::misses_cut(const double reached, const double slack)
  {
    if (std::abs(reached - cut_to) <= slack)
      return false;

    // The gas in a small pocket throws a light body back further than the cut
    // has missed.
    if (last_try && (*last_try)[0] != cut_to)
      {
        const double slope =
          (reached - (*last_try)[1]) / (cut_to - (*last_try)[0]);
        better_cut = cut_to + (reached - cut_to) / (1 - std::min(slope, 0.5));
      }
    else if (damping == 1)
      better_cut = cut_to + (reached - cut_to) / usual_overshoot;
    last_try = {{cut_to, reached}};
    return true;
  }

  void
  Travel::store(BodyState &state) const
  {
    state.place[coordinate]        = place;
    state.speed[coordinate]        = speed;
    state.cut_place[coordinate]    = cut_to;
    state.acceleration[coordinate] = acceleration;
    state.top_speed[coordinate]    = top_speed;
    state.reach[coordinate]        = std::max(reach, std::abs(place - origin));
  }
} // namespace pentaflow::inline solver
