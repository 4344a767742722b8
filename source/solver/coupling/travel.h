#pragma once

#include "coupled_model.h"

namespace pentaflow::inline solver
{
  /**
   * How one free coordinate of a body passes through a slab, and for which
   * place the slab's top is cut.
   *
   * Its speed is linear in time. With the gains g0 and g1 that the mean and the
   * trend of the force give in the slab,
   *
   *     mean = v + (g0 - g1)/2,   rise = (g0 + damping g1)/2,   v' = v + g0.
   *
   * Without damping that is Gauss's method, in which the work equals the gain
   * of kinetic energy. With a damping of 1 it is the discontinuous Galerkin
   * method, which does not ring however light the body is.
   */
  class Travel
  {
  public:
    /// From a @p state, through a slab at some @p place.
    Travel(const Freedom   &freedom,
           unsigned int     own_coordinate,
           const BodyState &state,
           const SlabPlace &place);

    /// Moves the slab's end, and keeps the acceleration.
    void
    end_at(double end);

    /// At a @p fraction of the slab.
    double
    place_at(double fraction) const;

    double
    speed_at(double fraction) const;

    /// That with which it leaves the slab: v'.
    double
    last_speed() const;

    /// The mean and the last speed under a net @p force.
    std::array<double, 2>
    response(const Moments<double> &force) const;

    /// The rise that goes with a @p mean and a @p last speed.
    double
    rise_for(double mean, double last) const;

    /// At the slab's end, as far as the gains that change the @p mean and the
    /// @p last speed by so much give it.
    double
    acceleration_by(double mean, double last) const;

    /// The way that it goes in the slab, about.
    double
    way() const;

    /// Where the slab's top had best be cut, if nothing is in the way.
    double
    wished_cut() const
    {
      return better_cut.value_or(place_at(1));
    }

    void
    cut_for(const double end_place)
    {
      cut_to = end_place;
      better_cut.reset();
    }

    /// Whether the slab must be cut again, since the place that it has @p
    /// reached is off by more than the @p slack.
    bool
    misses_cut(double reached, double slack);

    /// The gain g1, relative to the speeds that it has had, or to the @p least
    /// one.
    double
    jump(double least) const;

    void
    describe(Trajectory &trajectory) const;

    /// After the `place`, the `speed` and the `acceleration` have been taken to
    /// the slab's end.
    void
    store(BodyState &state) const;

    const unsigned int coordinate;
    const double       inertia, lower_stop, upper_stop;

    /// At the slab's start. The acceleration is that without any contact.
    double place, speed, acceleration, top_speed;

    double mean_speed = 0;
    double speed_rise = 0;
    double damping    = 0;

    /// Its contacts decide its speed, so it has no unknowns.
    bool is_held = false;

  private:
    double
    length() const
    {
      return end_time - start_time;
    }

    double
    trend_gain() const;

    double origin, reach;
    double start_time, end_time;
    double cut_from, cut_to;

    /// Of the last round that had the same end: the place of the cut, and the
    /// place that came of it.
    std::optional<std::array<double, 2>> last_try;
    std::optional<double>                better_cut;
  };
} // namespace pentaflow::inline solver
