#include <pentaflow/output/lumped_tables.h>

#include <algorithm>

namespace pentaflow::inline output
{
  namespace
  {
    /// A given motion has the velocity with which it ends a slab, or starts the
    /// run.
    Kinematics
    kinematics_of(const Body       &body,
                  const std::size_t boundary,
                  const Front      &front)
    {
      const auto found =
        std::ranges::find(front.lumped.bodies, boundary, &BodyState::boundary);
      const BodyState state =
        found == front.lumped.bodies.end() ? BodyState() : *found;
      const double step = 1e-3 * (front.slab.end_time - front.slab.start_time);
      Kinematics   now  = body.motion.kinematics(
        front.time(), front.is_top ? -step : step, state.place, state.speed);
      if (step == 0)
        {
          now.velocity         = {};
          now.angular_velocity = 0;
        }
      return now;
    }
  } // namespace

  LumpedTables::LumpedTables(const unsigned int space_dimension)
    : dimension(space_dimension)
    , bodies("bodies.csv",
             "time,body," + components("displacement_", dimension) +
               components("velocity_", dimension) + "angle,angular_velocity")
    , plenums("plenums.csv", "time,boundary,pressure,temperature,mass")
  {
  }

  void
  LumpedTables::write(const Front       &front,
                      const SlabBuilder &builder,
                      Folder            &folder)
  {
    if (!builder.has_bodies() && front.lumped.plenums.empty())
      return;
    folder.on_root([&] {
      for (std::size_t boundary = first_body(builder);
           const Body &body : builder.bodies())
        {
          const Kinematics now = kinematics_of(body, boundary++, front);
          bodies << front.time() << body.name
                 << std::span(now.displacement).first(dimension)
                 << std::span(now.velocity).first(dimension) << now.angle
                 << now.angular_velocity;
          bodies.end_row();
        }
      if (builder.has_bodies())
        bodies.flush(folder);

      for (const PlenumState &plenum : front.lumped.plenums)
        {
          plenums << front.time() << builder.boundary_names()[plenum.boundary]
                  << plenum.pressure << plenum.temperature << plenum.mass;
          plenums.end_row();
        }
      if (!front.lumped.plenums.empty())
        plenums.flush(folder);
    });
  }
} // namespace pentaflow::inline output
