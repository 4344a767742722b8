#include <pentaflow/base/error.h>
#include <pentaflow/base/text.h>
#include <pentaflow/geometry/simplices.h>
#include <pentaflow/physics/variables.h>

#include <algorithm>

#include "cut_cells.h"
#include "resolution.h"
#include "sealed_pockets.h"
#include "slab/builders/builders.h"

namespace pentaflow::inline slab
{
  namespace
  {
    /// So many slabs of a run are searched for features between the vertices.
    constexpr unsigned int n_thorough_inspections = 12;

    /// Cuts the bodies out of the slabs of another builder.
    class CutBuilder : public SlabBuilder
    {
    public:
      CutBuilder(std::unique_ptr<StructuredBuilder> builder,
                 const TimeSettings                &time,
                 const Notes                       &take_note)
        : background(std::move(builder))
        , bodies(time.bodies)
        , notes(take_note ? take_note : [](const std::string &) {})
        , is_steady(time.method == TimeSettings::Method::steady)
        , inspection_period(time.n_slabs / n_thorough_inspections + 1)
        , levels(bodies, *background)
        , cut(levels)
        , resolution(levels, notes)
        , sealed(levels, cut, time.start_time, notes)
      {
        check_names();
        const auto &names = boundary_names();
        is_wall           = time.find_walls ? time.find_walls(names) :
                                              std::vector<bool>(names.size(), true);

        cut.slab.bodies.resize(names.size() - bodies.size());
        for (const Body &body : bodies)
          {
            if (!is_wall[cut.slab.bodies.size()])
              throw input_error("No gas can pass the body '",
                                body.name,
                                "'. Set the Type of its boundary condition to "
                                "wall or slip.");
            cut.slab.bodies.emplace_back(motion_of(body));
          }
      }

      const std::vector<std::string> &
      boundary_names() const override
      {
        return cut.slab.boundary_names;
      }

      bool
      has_bodies() const override
      {
        return true;
      }

      std::vector<double>
      time_levels() const override
      {
        return background->time_levels();
      }

      bool
      can_shorten() const override
      {
        return background->can_shorten();
      }

      const Slab &
      build(const unsigned int index,
            const double       start_time,
            const double       end_time) override
      {
        background->build(index, start_time, end_time);
        levels.evaluate();
        resolution.inspect(index % inspection_period == 0);
        sealed.bury_slivers_at_bottom();
        cut.update();
        if (sealed.settle(is_wall))
          cut.update();
        return cut.slab;
      }

      bool
      is_adaptive() const override
      {
        return background->is_adaptive();
      }

      /// In a body, nothing changes from one level to the next.
      void
      adapt(const Activity &activity) override
      {
        const Slab       &uncut   = background->uncut();
        const Columns    &columns = background->vertex_columns();
        const std::size_t n       = n_variables(uncut.dimension);

        std::vector<Index> sources(uncut.points.size(), no_index);
        for (Index p = 0; p < cut.edges.size(); ++p)
          if (cut.edges[p].gas == cut.edges[p].solid)
            sources[cut.edges[p].gas] = cut.slab.node_of_point[p];

        std::vector<double> values(n * uncut.nodes->size(), 1.);
        std::vector<double> speeds(uncut.nodes->size(), 1.);
        for (Index v = 0; v < columns.size(); ++v)
          {
            Index source = no_index;
            for (Index p = columns.bottom(v);
                 p <= columns.top(v) && source == no_index;
                 ++p)
              source = sources[p];
            for (Index p = columns.bottom(v);
                 p <= columns.top(v) && source != no_index;
                 ++p)
              {
                source           = sources[p] == no_index ? source : sources[p];
                const Index node = uncut.node_of_point[p];
                std::copy_n(&activity.values[n * source], n, &values[n * node]);
                speeds[node] = activity.sound_speeds[source];
              }
          }
        uncut.nodes->update_ghosts(values, n);
        uncut.nodes->update_ghosts(speeds, 1);
        background->adapt({values, speeds});
      }

      std::vector<Choice>
      choices(const double time) const override
      {
        std::vector<Choice> result = background->choices(time);
        sealed.add_choices(time, result);
        return result;
      }

      void
      restore(const double time, const std::span<const Choice> all) override
      {
        background->restore(time, sealed.restore(time, all));
      }

    private:
      void
      check_names() const
      {
        const auto &names = boundary_names();
        for (std::size_t b = names.size() - bodies.size(); b < names.size();
             ++b)
          for (std::size_t other = 0; other < b; ++other)
            if (same_name(names[b], names[other]))
              throw input_error(
                "The body '",
                names[b],
                "' has the name of another boundary. Rename it.");
      }

      Slab::BodyMotion
      motion_of(const Body &body) const
      {
        Slab::BodyMotion result;
        result.center = [&body](const double time) {
          const Placement placement = body.motion.at(time);
          return placement.to_world(placement.center);
        };

        const bool moves = body.deforms() || body.motion.depends_on_time();
        if (is_steady && moves)
          notes("In a steady run the body '" + body.name +
                "' rests where it is at the time 0.");
        if (is_steady || !moves)
          result.velocity = [](const Point &) { return Point{}; };
        else if (!body.deforms())
          // The difference points into the slab, for there may be a kink at
          // its ends.
          result.velocity = [&body, &slab = cut.slab](const Point &point) {
            const double step   = 1e-3 * (slab.end_time - slab.start_time);
            const double middle = between(slab.start_time, slab.end_time, 0.5);
            return body.motion.velocity(
              point, point[time_axis] < middle ? step : -step);
          };
        return result;
      }

      const std::unique_ptr<StructuredBuilder> background;
      const std::vector<Body>                  bodies;
      const Notes                              notes;
      const bool                               is_steady;
      const unsigned int                       inspection_period;
      std::vector<bool>                        is_wall;

      LevelSets       levels;
      CutCells        cut;
      ResolutionWatch resolution;
      SealedPockets   sealed;
    };
  } // namespace

  std::unique_ptr<SlabBuilder>
  make_cut_builder(const TimeSettings &time,
                   const MeshSettings &settings,
                   const Communicator &communicator,
                   const Notes        &notes)
  {
    const auto make_background = time.method == TimeSettings::Method::steady ?
                                   make_steady_builder :
                                   make_sst_builder;
    return std::make_unique<CutBuilder>(
      make_background(time, settings, communicator, notes), time, notes);
  }
} // namespace pentaflow::inline slab
