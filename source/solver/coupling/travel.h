#pragma once

#include "coupled_model.h"

namespace pentaflow::inline solver
{
  /**
   * How one free coordinate of a body passes through a slab: whether it rests
   * on a stop, leaves it or reaches it, and for which place the slab's top is
   * cut.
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
           const SlabPlace &place,
           double           usual_length);

    /// Of the slab as planned, or the time at which it is expected at a stop.
    double
    expected_end() const;

    /// Moves the slab's end, and chooses the place for which its top is cut.
    void
    aim(double end);

    bool
    rests() const
    {
      return stop != 0;
    }

    bool
    departs() const
    {
      return !rests() && speed == 0 &&
             (place == lower_stop || place == upper_stop);
    }

    /// At a @p fraction of the slab.
    double
    place_at(double fraction) const;

    double
    speed_at(double fraction) const;

    /// The mean and the rise of the speed under a net @p force.
    std::array<double, 2>
    response(const Moments<double> &force) const;

    /// The way that it goes in the slab, about.
    double
    way() const;

    /// After the slab has been solved. Its cut may miss the true place by the
    /// @p slack.
    CoupledModel::Verdict
    review(const Moments<double> &force, double slack, unsigned int round);

    /// The gain g1, relative to the speeds that it has had, or to the @p least
    /// one.
    double
    jump(double least) const;

    void
    describe(Trajectory &trajectory) const;

    void
    commit(BodyState &state);

    const unsigned int coordinate;

    double mean_speed = 0;
    double speed_rise = 0;
    double damping    = 0;

  private:
    struct Contact
    {
      double fraction = HUGE_VAL;
      int    side     = 0;
    };

    double
    length() const
    {
      return end_time - start_time;
    }

    double
    stop_at(const int side) const
    {
      return side < 0 ? lower_stop : upper_stop;
    }

    double
    trend_gain() const;

    /// The first, even if it is after the slab.
    Contact
    next_contact() const;

    /// The side of the stop at which the slab ends; else 0.
    int
    arrival() const;

    /// Makes it rest on a stop, or rebound.
    void
    strike(int side);

    /// Starts again from the `speed`.
    void
    extrapolate();

    /// Deals with a contact that is too soon for a slab of its own.
    bool
    strikes_at_once();

    CoupledModel::Verdict
    review_rest(const Moments<double> &force);

    CoupledModel::Verdict
    search_release(const Moments<double> &force);

    /// Whether the slab must be cut for another place.
    bool
    misses_cut(double slack);

    double inertia, lower_stop, upper_stop, restitution, origin;
    double start_time, end_time, latest_end, usual;

    /// At the slab's start, or after commit() at its end.
    double place, speed, acceleration, top_speed, reach;
    int    stop;

    double cut_from, cut_to;

    /// Of the last round that had the same end: the place of the cut, and the
    /// place that came of it.
    std::optional<std::array<double, 2>> last_try;
    std::optional<double>                better_cut;

    /// How near to a stop the slab must end, as a part of the way in it.
    double precision;

    /// It has tried to leave its stop in this slab, and was driven back.
    bool   is_pinned    = false;
    double release_time = HUGE_VAL;

    /// Of the slab, in search of that time.
    unsigned int n_shortenings = 0;
  };
} // namespace pentaflow::inline solver
