#pragma once

#include <pentaflow/boundary/condition.h>
#include <pentaflow/postprocess/boundary_faces.h>
#include <pentaflow/simulation/setup.h>

#include <algorithm>

namespace pentaflow::inline simulation
{
  /// Of some positive values.
  struct Range
  {
    void
    add(const double value)
    {
      if (!(value > 0) || !std::isfinite(value))
        return;
      least = std::min(least, value);
      most  = std::max(most, value);
    }

    bool
    is_empty() const
    {
      return most == 0;
    }

    double least = HUGE_VAL;
    double most  = 0;
  };

  /// What the input promises of the flow, before any of it is solved.
  class FlowEstimate
  {
  public:
    /// Collective. All must last.
    FlowEstimate(const Setup        &settings,
                 const SlabBuilder  &slab_builder,
                 const Slice        &first,
                 const Communicator &communicator);

    /// Calls @p visit with the center at a @p time, the area and the normal of
    /// each face that this rank owns on a boundary.
    template <typename Visitor>
    void
    for_each_center(const unsigned int boundary,
                    const double       time,
                    const Visitor     &visit) const
    {
      for_each_face(
        start,
        boundary,
        [&](const auto face, const double area, const Point &normal) {
          Point center      = centroid(start.points, face);
          center[time_axis] = time;
          visit(center, area, normal);
        });
    }

    /// Null for a boundary of the mesh.
    const Body *
    body_at(unsigned int boundary) const;

    bool
    has_friction(const unsigned int boundary) const
    {
      const Condition::Traits &traits = conditions[boundary]->traits();
      return (traits.is_wall || traits.mimics_wall) &&
             !outlines[boundary].bounds.is_empty();
    }

    /// Whether any pressure and temperature are given.
    bool
    has_state() const
    {
      return !pressures.is_empty() && !temperatures.is_empty();
    }

    const Setup                    &setup;
    const Gas                      &gas;
    const SlabBuilder              &builder;
    const Slice                    &start;
    const Communicator             &comm;
    const std::vector<std::string> &names;

    std::vector<const Condition *> conditions;
    std::vector<BoundaryOutline>   outlines;

    /// Of the gas.
    Bounds bounds;

    /// The hydraulic diameter between the walls with friction; infinite without
    /// any.
    double width = HUGE_VAL;

    /// A few that are spread over the run, from its start.
    std::vector<double> times;

    /// Of the initial condition, and of the boundaries at those times.
    Range pressures;
    Range temperatures;

    /// The largest that is given, or that a mass flow implies.
    double given_speed = 0;

    /// With that which the boundaries' pressures can drive.
    double speed = 0;

  private:
    void
    measure_width();

    void
    add_initial_condition();

    /// Returns the range of their pressures.
    Range
    add_boundaries();

    void
    add_mass_flows();

    void
    add(const GivenValues &given, const Point &point);
  };

  /// The longest edge of the @p bounds, which may be empty.
  double
  size_of(const Bounds &bounds);

  // The checks. All are collective.

  void
  note_absent_bodies(const FlowEstimate &flow, const Notes &notes);

  void
  note_blowing_walls(const FlowEstimate &flow, const Notes &notes);

  void
  note_foreign_units(const FlowEstimate &flow, const Notes &notes);

  void
  note_unresolved_boundary_layers(const FlowEstimate &flow,
                                  bool                is_dry,
                                  const Notes        &notes);
} // namespace pentaflow::inline simulation
