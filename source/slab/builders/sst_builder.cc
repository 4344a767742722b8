#include <pentaflow/geometry/simplices.h>
#include <pentaflow/mesh/size_limit.h>

#include <algorithm>
#include <cmath>

#include "automatic_substeps.h"
#include "builders.h"
#include "sst_cells.h"
#include "structured_builder.h"

namespace pentaflow::inline slab
{
  namespace
  {
    /// The mesh is shared out anew when the busiest rank's load has grown by
    /// this factor, relative to the mean.
    constexpr double tolerated_imbalance = 1.25;

    bool
    is_valid(const double substeps)
    {
      return substeps >= 1 && substeps <= TimeSettings::substep_limit;
    }

    /// The substeps of the first slab. Bad values are refused later.
    VertexWeight
    first_weights(const TimeSettings &time, const MeshSettings &settings)
    {
      if (time.automatic_substeps || time.substeps.is_constant())
        return {};
      return [&time, mapping = Mapping(settings)](Point point) {
        point[time_axis]   = time.start_time;
        const double count = std::round(time.substeps(mapping(point)));
        return is_valid(count) ? static_cast<unsigned int>(count) : 1U;
      };
    }

    /// More simplices than one rank can number, or could solve in the whole of
    /// its machine's memory.
    double
    simplex_limit()
    {
      constexpr double least_bytes_per_simplex = 100;
      return std::min(memory_at_hand() / least_bytes_per_simplex,
                      no_index / 5.);
    }

    /// Simplex space-time slabs, with a number of time intervals at each
    /// vertex.
    class SstBuilder : public StructuredBuilder
    {
    public:
      SstBuilder(const TimeSettings &time_settings,
                 const MeshSettings &settings,
                 const Communicator &communicator,
                 const Notes        &notes)
        : StructuredBuilder(Slab::Cells::simplices,
                            time_settings,
                            settings,
                            load_mesh(settings,
                                      0,
                                      communicator,
                                      notes,
                                      first_weights(time_settings, settings)),
                            communicator)
        , vertices(number_vertices())
        , wanted(time.automatic_substeps ? Intervals(mesh.points.size(), 1) :
                                           evaluate_substeps(time.start_time))
        , best_imbalance(imbalance())
      {
      }

      bool
      is_adaptive() const override
      {
        return time.automatic_substeps;
      }

      void
      adapt(const Activity &activity) override
      {
        if (!is_adaptive())
          return;
        wanted = choose_substeps(time, mesh, vertices, columns, slab, activity);
        ++n_adaptations;
      }

      std::vector<Choice>
      choices(double /*time*/) const override
      {
        std::vector<Choice> owned;
        for (Index v = 0; is_adaptive() && v < mesh.points.size(); ++v)
          if (mesh.owners[v] == comm.rank() && wanted[v] > 1)
            owned.push_back(
              {mesh.numbers[v], Choice::Kind::substeps, wanted[v]});
        return owned;
      }

      void
      restore(double /*time*/, const std::span<const Choice> all) override
      {
        if (!is_adaptive())
          return;
        for (Index v = 0; v < mesh.points.size(); ++v)
          if (const auto choice = std::ranges::lower_bound(
                all, mesh.numbers[v], {}, &Choice::vertex_number);
              choice != all.end() && choice->vertex_number == mesh.numbers[v])
            wanted[v] = static_cast<std::uint16_t>(
              std::clamp(choice->substeps, 1U, time.maximum_substeps));
        ++n_adaptations;
      }

    private:
      void
      update_cells(const double start_time) override
      {
        const bool field_varies = !is_adaptive() &&
                                  !time.substeps.is_constant() &&
                                  (moves || time.substeps.depends_on_time());
        if (field_varies)
          wanted = evaluate_substeps(start_time);
        if (slab.revision > 0 &&
            !((field_varies || is_adaptive()) && comm.any(wanted != built)))
          return;

        const bool after_trial = n_adaptations == 1;
        if (comm.size() > 1 &&
            (after_trial || imbalance() > tolerated_imbalance * best_imbalance))
          share_out();

        check_size();
        raise(wanted);
        fill_with_simplices(mesh, columns, comm.rank(), slab);
        built = wanted;
      }

      /// A simplex can invert although the bottom and the top stay valid.
      void
      check_motion() const override
      {
        const unsigned int d      = mesh.dimension;
        const double       length = slab.end_time - slab.start_time;
        for (Index c = 0, next = 0; c < mesh.n_cells(); ++c)
          {
            const auto is_sound = [&](const std::span<const Index> corners,
                                      const double                 height) {
              return edge_determinant(d, slab.points, corners) /
                       (start_volumes[c] * height) >
                     flat_ratio;
            };
            bool sound = is_sound(entries_of(slab.top, c, d + 1), 1);
            for (unsigned int n = n_simplices(mesh, columns, c); n > 0; --n)
              sound &= is_sound(slab.cell(next++), length);
            if (!sound)
              throw inverted(c);
          }
      }

      ColumnNodes
      number_vertices() const
      {
        return {mesh, Columns(Intervals(mesh.points.size(), 0)), comm};
      }

      /// The owner of a vertex decides. Periodic partners take their largest.
      Intervals
      evaluate_substeps(const double at_time) const
      {
        std::vector<double> counts(vertices.layout->size(), 1.);
        comm.collectively([&] {
          for (Index v = 0; v < mesh.points.size(); ++v)
            if (const Index node = vertices.node_of_point[v];
                vertices.layout->is_owned(node))
              counts[node] = std::max(counts[node], substeps_at(v, at_time));
        });
        vertices.layout->update_ghosts(counts, 1);

        Intervals intervals;
        intervals.reserve(mesh.points.size());
        for (const Index node : vertices.node_of_point)
          intervals.push_back(static_cast<std::uint16_t>(counts[node]));
        return intervals;
      }

      double
      substeps_at(const Index vertex, const double at_time) const
      {
        const Point  point = position(vertex, at_time);
        const double value = time.substeps(point);
        if (!is_valid(std::round(value)))
          throw input_error("Time/Substeps is ",
                            value,
                            " at ",
                            to_string(point, mesh.dimension),
                            " and the time ",
                            at_time,
                            ". Keep it between 1 and ",
                            TimeSettings::substep_limit,
                            ".");
        return std::round(value);
      }

      /// The busiest rank's share of the wanted time intervals, over the mean.
      double
      imbalance() const
      {
        double load = 0;
        for (Index v = 0; v < mesh.points.size(); ++v)
          if (mesh.owners[v] == comm.rank())
            load += wanted[v];
        return comm.max(load) * comm.size() / comm.sum(load);
      }

      void
      share_out()
      {
        const std::vector<unsigned int> weights(wanted.begin(), wanted.end());
        std::vector<double>             carried(wanted.begin(), wanted.end());
        rebalance(mesh, weights, carried, comm);
        wanted.assign(carried.begin(), carried.end());
        map_mesh();
        vertices       = number_vertices();
        best_imbalance = imbalance();
      }

      void
      check_size() const
      {
        double count = 0;
        for (const Index v : mesh.cell_vertices)
          count += wanted[v];
        count = comm.max(count);
        if (comm.any(count > simplex_limit()))
          throw input_error("A slab would have ",
                            count,
                            " simplices on one rank, which is more than it can "
                            "hold. Lower Time/Substeps, coarsen the mesh, or "
                            "run on more machines.");
      }

      ColumnNodes vertices;

      /// The substeps of the next slab, and of the last.
      Intervals wanted;
      Intervals built;

      /// What the partitioner achieved last time. On a small mesh it is poor.
      double       best_imbalance;
      unsigned int n_adaptations = 0;
    };
  } // namespace

  std::unique_ptr<StructuredBuilder>
  make_sst_builder(const TimeSettings &time,
                   const MeshSettings &settings,
                   const Communicator &communicator,
                   const Notes        &notes)
  {
    return std::make_unique<SstBuilder>(time, settings, communicator, notes);
  }
} // namespace pentaflow::inline slab
