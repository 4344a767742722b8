#include "travel.h"

#include <algorithm>

namespace pentaflow::inline solver
{
  namespace
  {
    constexpr double best_precision = 1e-3;

    /// As parts of the usual slab: the shortest that a contact gets for itself,
    /// and the shortest flight from a stop and back.
    constexpr double shortest_slab = 1e-4, shortest_flight = 0.02;

    /// A release this near to an end of the slab, as a part of it, is put
    /// there.
    constexpr double release_precision = 0.01;

    /// How much too far a light body goes against a sealed pocket of air, whose
    /// volume the cut has not changed.
    constexpr double usual_overshoot = 3.5;

    /// The cut is not continuous in the place, so after these rounds less and
    /// less is asked.
    constexpr unsigned int strict_rounds = 3;
  } // namespace

  Travel::Travel(const Freedom     &freedom,
                 const unsigned int own_coordinate,
                 const BodyState   &state,
                 const SlabPlace   &slab,
                 const double       usual_length)
    : coordinate(own_coordinate)
    , inertia(freedom.inertia[coordinate])
    , lower_stop(freedom.lower_stop[coordinate])
    , upper_stop(freedom.upper_stop[coordinate])
    , restitution(freedom.restitution)
    , origin(freedom.start[coordinate])
    , start_time(slab.start_time)
    , end_time(slab.end_time)
    , latest_end(slab.end_time)
    , usual(usual_length)
    , place(state.place[coordinate])
    , speed(state.speed[coordinate])
    , acceleration(state.acceleration[coordinate])
    , top_speed(std::max(state.top_speed[coordinate], std::abs(speed)))
    , reach(state.reach[coordinate])
    , stop(state.stop[coordinate])
    , cut_from(state.cut_place[coordinate])
    , cut_to(cut_from)
    , precision(best_precision)
  {
    extrapolate();
    if (speed != 0)
      strikes_at_once();
  }

  void
  Travel::extrapolate()
  {
    speed_rise = rests() ? 0 : acceleration * length() / 2;
    mean_speed = speed + speed_rise;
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
  Travel::way() const
  {
    return length() * (std::abs(mean_speed) + std::abs(speed_rise));
  }

  std::array<double, 2>
  Travel::response(const Moments<double> &force) const
  {
    const double g0 = force.mean * length() / inertia,
                 g1 = force.trend * length() / inertia;
    return {{speed + (g0 - g1) / 2, (g0 + damping * g1) / 2}};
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
    const double range =
      std::isfinite(upper_stop - lower_stop) ? upper_stop - lower_stop : reach;
    return std::abs(trend_gain()) /
           std::max(
             {top_speed, way() / length(), 0.05 * range / length(), least});
  }

  Travel::Contact
  Travel::next_contact() const
  {
    Contact first;
    for (const int side : {-1, 1})
      {
        // The gap closes by b f + a f^2.
        const double gap = side * (stop_at(side) - place);
        const double b   = side * speed_at(0) * length(),
                     a   = side * speed_rise * length();
        double fraction  = HUGE_VAL;
        if (gap == 0 && b >= 0)
          // A body that starts gently has a line for its speed that begins
          // backward.
          fraction = a + b > 0 || side * speed > 0 ? 0 : HUGE_VAL;
        else if (const double square = b * b + 4 * a * gap;
                 std::isfinite(gap) && square >= 0 && (a > 0 || b > 0))
          fraction = b > 0 ? 2 * gap / (b + std::sqrt(square)) :
                             (std::sqrt(square) - b) / (2 * a);
        if (fraction < first.fraction)
          first = {fraction, side};
      }
    return first;
  }

  int
  Travel::arrival() const
  {
    for (const int side : {-1, 1})
      if (side * speed_at(1) > 0 &&
          std::abs(place_at(1) - stop_at(side)) <= precision * way())
        return side;
    return 0;
  }

  double
  Travel::expected_end() const
  {
    const double fraction = next_contact().fraction;
    return fraction > 0 && fraction < 1 && arrival() == 0 ?
             start_time + fraction * length() :
             end_time;
  }

  void
  Travel::strike(const int side)
  {
    place = stop_at(side);
    speed = -side * restitution * std::abs(speed);
    if (std::abs(speed) <=
        std::max(shortest_flight * usual * side * acceleration / 2,
                 best_precision * top_speed))
      {
        stop  = side;
        speed = acceleration = 0;
      }
  }

  bool
  Travel::strikes_at_once()
  {
    const auto [fraction, side] = next_contact();
    const bool is_return        = side != 0 && place == stop_at(side);
    if (fraction >= 1 ||
        fraction * length() >=
          (is_return ? shortest_flight : shortest_slab) * usual)
      return false;

    if (is_return && side * speed <= 0)
      {
        speed     = 0;
        is_pinned = true;
      }
    strike(side);
    extrapolate();
    return true;
  }

  void
  Travel::aim(const double end)
  {
    if (end != end_time)
      {
        const double first_speed = speed_at(0);
        speed_rise *= (end - start_time) / length();
        mean_speed = first_speed + speed_rise;
        end_time   = end;
        last_try.reset();
        better_cut.reset();
      }
    const int side = arrival();
    cut_to =
      side != 0 ?
        stop_at(side) :
        std::clamp(better_cut.value_or(place_at(1)), lower_stop, upper_stop);
    better_cut.reset();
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

  CoupledModel::Verdict
  Travel::review_rest(const Moments<double> &force)
  {
    const double first_pull = -stop * (force.mean - 3 * force.trend),
                 last_pull  = -stop * (force.mean + 3 * force.trend);
    const bool was_due      = release_time == end_time;
    if (is_pinned || (last_pull <= 0 && first_pull + last_pull <= 0))
      {
        // A pull that soon ends gets a slab of its own.
        if (const double until = first_pull / (first_pull - last_pull);
            !is_pinned && first_pull > 0 && until > release_precision)
          return {false, start_time + until * length()};
        return {false, was_due ? end_time : HUGE_VAL};
      }

    const double fraction =
      first_pull >= 0 ? 0 : first_pull / (first_pull - last_pull);
    if (fraction < release_precision)
      {
        stop         = 0;
        release_time = HUGE_VAL;
        return {true};
      }
    release_time = fraction > 1 - (was_due ? 10 : 1) * release_precision ?
                     end_time :
                     start_time + fraction * length();
    return {false, release_time};
  }

  // A facet where two bodies meet counts for one of them, and for the other
  // later in the slab. No shorter slab rids the force of that trend. So if the
  // search does not settle, the mean over the whole slab decides.
  CoupledModel::Verdict
  Travel::search_release(const Moments<double> &force)
  {
    if (n_shortenings > strict_rounds)
      return review_rest({force.mean, 0});
    const CoupledModel::Verdict verdict = review_rest(force);
    if (verdict.end_time >= end_time || ++n_shortenings <= strict_rounds)
      return verdict;
    release_time = HUGE_VAL;
    return {true, latest_end};
  }

  bool
  Travel::misses_cut(const double slack)
  {
    if (const int side = arrival(); side != 0)
      return cut_to != stop_at(side);
    const double reached = place_at(1);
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

  CoupledModel::Verdict
  Travel::review(const Moments<double> &force,
                 const double           slack,
                 const unsigned int     round)
  {
    if (rests())
      return search_release(force);

    const double leniency =
      std::pow(3, std::max(round, strict_rounds) - strict_rounds);
    precision = std::min(best_precision * leniency, 0.25);
    if (arrival() != 0)
      return {misses_cut(0), end_time};
    if (strikes_at_once())
      return {true};

    const double fraction = next_contact().fraction;
    const bool   has_fallen_short =
      (cut_to == lower_stop || cut_to == upper_stop) && end_time < latest_end &&
      round < strict_rounds && fraction < 2;
    if (fraction < 1 || has_fallen_short)
      return {true, std::min(start_time + fraction * length(), latest_end)};
    return {misses_cut(slack * leniency)};
  }

  void
  Travel::commit(BodyState &state)
  {
    if (!rests())
      {
        const double g1 = trend_gain(), reached = place_at(1);
        const int    side = arrival();
        speed += 2 * speed_rise - damping * g1;
        acceleration = (2 * speed_rise + 3 * (1 - damping) * g1) / length();
        place        = reached;
        top_speed    = std::max(top_speed, std::abs(speed));
        if (side != 0)
          {
            // The last bit of the way does its work too.
            speed = std::sqrt(std::max(
              0.0,
              speed * speed + 2 * acceleration * (stop_at(side) - reached)));
            strike(side);
          }
      }
    else if (release_time == end_time)
      stop = 0;

    state.place[coordinate]        = place;
    state.speed[coordinate]        = speed;
    state.cut_place[coordinate]    = cut_to;
    state.acceleration[coordinate] = acceleration;
    state.top_speed[coordinate]    = top_speed;
    state.reach[coordinate]        = std::max(reach, std::abs(place - origin));
    state.stop[coordinate]         = stop;
  }
} // namespace pentaflow::inline solver
