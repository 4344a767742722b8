#pragma once

#include <pentaflow/geometry/slab_rule.h>

#include "travel.h"

namespace pentaflow::inline solver
{
  /// A body that the flow moves: what the gas, its weight and its applied
  /// forces do to it in a slab.
  class FreeBody
  {
  public:
    /// The arguments must last.
    FreeBody(BodyState     &own_state,
             SlabBuilder   &slab_builder,
             const Problem &to_solve);

    /// At the slab's start.
    const Generalized &
    place() const
    {
      return state.place;
    }

    /// Adds one for each free coordinate, through a slab at some @p place.
    void
    add_travels(std::vector<Travel> &all, const SlabPlace &place);

    /// Has the slab cut for its share of @p all travels, which must last.
    void
    prepare(std::span<Travel> all, double end);

    /// Collective. Looks at the slab as it has been cut, and damps its travels.
    void
    survey(const SlabEquations &equations, std::span<const double> Y);

    /// They are the speeds of the coordinates that are not held.
    void
    add_unknowns(std::vector<CoupledUnknown> &all, const FlowScales &scales);

    /// Tells the gas of its speeds.
    void
    show();

    /// Adds the force along each free coordinate, without its contacts.
    void
    add_forces(std::vector<Moments<double>> &all, const Load &load) const;

    /// Adds how far the cut may miss each coordinate's place.
    void
    add_slacks(std::vector<double> &all) const;

    double
    jump(const FlowScales &scales) const;

    /// With the mean @p contact_force of the slab.
    void
    commit(Vector<3> contact_force);

    const std::size_t boundary;

    /// Of the gas.
    double sound_speed = 0;

  private:
    /// Integrals over the facets that the gas touches, in space and time.
    struct Wetted
    {
      double area = 0;

      /// The squared velocity for a unit of each coordinate's speed; and that
      /// times rho c.
      Generalized squared_levers = {};
      Generalized impedances     = {};
    };

    double
    length() const
    {
      return end_time - start_time;
    }

    /// Collective.
    Wetted
    measure(const SlabEquations &equations, std::span<const double> Y) const;

    /// What is applied along each free coordinate, if only the time goes on.
    std::vector<SlabSignal>
    applied_signals() const;

    /// With the weight, at a @p fraction of the slab, and with some more @p
    /// speed.
    Generalized
    applied_at(double fraction, Generalized speed) const;

    Generalized
    resolved(const Flow &flow) const;

    BodyState     &state;
    SlabBuilder   &builder;
    unsigned int   number;
    const Body    &body;
    const Freedom &freedom;
    const Problem &problem;

    double                       start_time   = 0;
    double                       end_time     = 0;
    std::size_t                  first_travel = 0;
    std::span<Travel>            travels;
    Trajectory                   trajectory;
    std::vector<QuadraturePoint> rule;

    /// How far the surface moves for a unit of each coordinate.
    Generalized levers = {};

    double stiffness  = 0;
    double speed_size = 0;
    double by_trend   = 1;
  };
} // namespace pentaflow::inline solver
