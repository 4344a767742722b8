#include <pentaflow/base/error.h>
#include <pentaflow/base/text.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "builders.h"
#include "cut_cells.h"
#include "geometry.h"
#include "keys.h"
#include "pockets.h"
#include "resolution.h"

namespace pentaflow
{
  namespace
  {
    /// So many slabs of a run are searched for features between the vertices.
    constexpr unsigned int n_thorough_inspections = 12;

    /// What a time level hands on about its sealed slivers, as the sorted
    /// numbers of their vertices. It is the same on all ranks.
    struct Slivers
    {
      /// They were left out, and stay solid until they join other gas.
      std::vector<std::uint64_t> dropped;

      /// They hold all the gas of a larger pocket, and may not be left out.
      std::vector<std::uint64_t> squeezed;
    };

    /// Cuts the bodies out of the slabs of another builder.
    class CutBuilder : public SlabBuilder
    {
    public:
      CutBuilder(std::unique_ptr<StructuredBuilder> builder,
                 const TimeSettings                &time,
                 const Communicator                &communicator,
                 const Notes                       &take_note)
        : background(std::move(builder))
        , bodies(time.bodies)
        , comm(communicator)
        , notes(take_note ? take_note : [](const std::string &) {})
        , is_steady(time.method == TimeSettings::Method::steady)
        , run_start(time.start_time)
        , inspection_period(time.n_slabs / n_thorough_inspections + 1)
        , levels(bodies, *background)
        , cut(levels)
        , watch(levels, notes)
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
        watch.inspect(index % inspection_period == 0);

        std::erase_if(slivers, [&](const auto &entry) {
          return entry.first != start_time;
        });
        const Mesh &mesh = background->spatial_mesh();
        for (Index v = 0; v < mesh.points.size(); ++v)
          if (std::ranges::binary_search(slivers[start_time].dropped,
                                         mesh.shared_numbers[v]))
            levels.bury(background->vertex_columns().bottom(v));

        cut.update();
        settle_pockets();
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
        const std::size_t n       = uncut.dimension + 2;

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

      /// Collective. Leaves out the sealed slivers that vanish or appear in the
      /// slab, and refuses larger pockets that do.
      void
      settle_pockets()
      {
        const Slab   &slab = cut.slab;
        const Pockets pockets(slab, is_wall);

        std::vector<double> was_squeezed(pockets.all.size(), 0.);
        for_each_vertex(
          pockets, false, [&](Index pocket, std::uint64_t number) {
            if (std::ranges::binary_search(slivers[slab.start_time].squeezed,
                                           number))
              was_squeezed[pocket] = 1;
          });
        comm.max(was_squeezed);

        std::vector<bool> is_dropped, is_squeezed;
        for (std::size_t i = 0; i < pockets.all.size(); ++i)
          {
            const Pocket &pocket = pockets.all[i];
            const bool    matters =
              pocket.bottom.fills_a_cell || was_squeezed[i] > 0;
            is_dropped.push_back(!pocket.is_open && must_drop(pocket, matters));
            is_squeezed.push_back(!pocket.is_open && matters &&
                                  !pocket.top.fills_a_cell);
          }
        require_gas(pockets, is_dropped);

        Slivers next;
        for_each_vertex(pockets, true, [&](Index pocket, std::uint64_t number) {
          if (is_dropped[pocket])
            next.dropped.push_back(number);
          else if (is_squeezed[pocket])
            next.squeezed.push_back(number);
        });
        for (auto *const list : {&next.dropped, &next.squeezed})
          std::ranges::sort(*list = comm.all_gather(*list));
        slivers[slab.end_time] = std::move(next);

        if (std::ranges::count(is_dropped, true) > 0)
          drop(pockets, is_dropped);
      }

      /// Visits the pocket and the number of each vertex of this rank's own
      /// that is in the gas at the bottom, or else @p at_top.
      template <typename Visitor>
      void
      for_each_vertex(const Pockets &pockets,
                      const bool     at_top,
                      const Visitor &visit) const
      {
        const Columns &columns = background->vertex_columns();
        Index          v       = 0;
        for (Index p = 0; p < cut.edges.size(); ++p)
          if (const auto [gas, solid] = cut.edges[p];
              gas == solid && owns_point(cut.slab, p))
            {
              while (columns.top(v) < gas)
                ++v;
              if (gas == (at_top ? columns.top(v) : columns.bottom(v)))
                visit(pockets.of_node[cut.slab.node_of_point[p]],
                      background->spatial_mesh().shared_numbers[v]);
            }
      }

      /// Whether a sealed pocket has no solution. Throws if it also @p matters,
      /// or opens wider than a sliver.
      bool
      must_drop(const Pocket &pocket, const bool matters) const
      {
        if (is_steady)
          return !matters;
        if (pocket.bottom.volume > 0 && pocket.top.volume > 0)
          return false;
        if (matters)
          throw solver_error("A sealed pocket of gas ",
                             describe(pocket.bottom),
                             " is crushed to nothing ",
                             during_slab(),
                             ". Leave the gas some room, or a way out.");
        if (pocket.top.fills_a_cell)
          throw solver_error(
            "A sealed pocket ",
            describe(pocket.top),
            " opens from nothing ",
            during_slab(),
            ", and would hold a vacuum. Start with some gas in "
            "it, or give the gas a way in.");
        return true;
      }

      void
      require_gas(const Pockets           &pockets,
                  const std::vector<bool> &is_dropped) const
      {
        double at_bottom = 0, at_top = 0;
        for (std::size_t i = 0; i < pockets.all.size(); ++i)
          if (!is_dropped[i])
            {
              at_bottom += pockets.all[i].bottom.volume;
              at_top += pockets.all[i].top.volume;
            }
        if (at_bottom == 0 && cut.slab.start_time == run_start)
          throw input_error(
            "The bodies cover the whole domain at the start. A Shape is "
            "negative inside its body: check its sign, and the sizes.");
        if (at_top == 0 && !is_steady)
          throw solver_error("The bodies come to cover the whole domain ",
                             during_slab(),
                             ". End the run earlier, or enlarge the domain.");
      }

      void
      drop(const Pockets &pockets, const std::vector<bool> &is_dropped)
      {
        for (std::size_t i = 0; i < pockets.all.size(); ++i)
          if (is_dropped[i] && pockets.all[i].bottom.volume > 0)
            notes("A sealed sliver of gas " + describe(pockets.all[i].bottom) +
                  (is_steady ? " is left out." :
                               " is crushed " + during_slab() +
                                 ". It is left out, and its mass is lost."));
          else if (is_dropped[i] && pockets.all[i].top.volume > 0 &&
                   slivers[cut.slab.start_time].dropped.empty())
            notes("A sealed sliver " + describe(pockets.all[i].top) +
                  " opens from nothing " + during_slab() +
                  ". It counts as solid until gas can reach it.");

        // A ghost's owner sees all of its cells, and so decides.
        const Slab         &uncut = background->uncut();
        std::vector<double> buried(uncut.nodes->size(), 0.);
        for (Index p = 0; p < cut.edges.size(); ++p)
          if (is_dropped[pockets.of_node[cut.slab.node_of_point[p]]])
            buried[uncut.node_of_point[cut.edges[p].gas]] = 1;
        uncut.nodes->update_ghosts(buried, 1);
        for (Index p = 0; p < uncut.points.size(); ++p)
          if (buried[uncut.node_of_point[p]] > 0)
            levels.bury(p);
        cut.update();
      }

      std::string
      describe(const Pocket::Level &level) const
      {
        return concatenate("of volume ",
                           level.volume,
                           " at ",
                           to_string(level.center(), cut.slab.dimension));
      }

      std::string
      during_slab() const
      {
        return concatenate("between the times ",
                           cut.slab.start_time,
                           " and ",
                           cut.slab.end_time);
      }

      const std::unique_ptr<StructuredBuilder> background;
      const std::vector<Body>                  bodies;
      const Communicator                       comm;
      const Notes                              notes;
      const bool                               is_steady;
      const double                             run_start;
      const unsigned int                       inspection_period;
      std::vector<bool>                        is_wall;

      LevelSets       levels;
      CutCells        cut;
      ResolutionWatch watch;

      /// At the start and at the end of the slab last built.
      std::map<double, Slivers> slivers;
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
      make_background(time, settings, communicator, notes),
      time,
      communicator,
      notes);
  }
} // namespace pentaflow
