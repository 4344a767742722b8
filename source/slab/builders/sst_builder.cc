#include <pentaflow/geometry/simplices.h>

#include <tuple>

#include "builders.h"
#include "stepped_builder.h"

// A front of one point for each vertex of a cell climbs from the bottom to the
// top, one vertex and one level at a time. Each step sweeps out a simplex. The
// order of two steps depends on their two vertices alone, so neighbours split
// their common face alike, on any rank and across a periodic seam.

namespace pentaflow::inline slab
{
  namespace
  {
    /// A vertex advances from a level to the next.
    struct Event
    {
      unsigned int  level;
      unsigned int  intervals;
      std::uint64_t shared_number;
      std::uint64_t number;

      /// By the intervals' midpoints, (2 level + 1) / (2 intervals), exactly.
      /// That of a vertex which has reached the top is beyond all others.
      bool
      precedes(const Event &other) const
      {
        return std::tuple(
                 (2 * level + 1) * other.intervals, shared_number, number) <
               std::tuple((2 * other.level + 1) * intervals,
                          other.shared_number,
                          other.number);
      }
    };

    /// Simplex space-time slabs, with a number of time intervals at each
    /// vertex.
    class SstBuilder : public SteppedBuilder
    {
    public:
      using SteppedBuilder::SteppedBuilder;

    private:
      /// The simplices above a cell are consecutive, and as long as nothing
      /// moves, their edge determinants have the sign of its own.
      void
      fill(const Intervals &substeps) override
      {
        raise(substeps);

        std::vector<Index> starts(mesh.n_cells() + 1, 0);
        for (Index c = 0; c < mesh.n_cells(); ++c)
          starts[c + 1] = starts[c] + n_simplices(c);

        slab.cell_points.reserve(std::size_t{starts.back()} *
                                 slab.points_per_cell());
        for (Index c = 0; c < mesh.n_cells(); ++c)
          {
            sweep(c);
            slab.cell_is_owned.resize(starts[c + 1],
                                      owns_cell(mesh, c, comm.rank()));
          }

        // A simplex lies on a face's wall if a vertex of that face advances in
        // it.
        for (const BoundaryFacet &face : mesh.facets)
          {
            const Index away = mesh.cell(face.cell)[face.opposite];
            for (Index c = starts[face.cell]; c < starts[face.cell + 1]; ++c)
              if (const Index added = slab.cell(c).back();
                  added < columns.bottom(away) || added > columns.top(away))
                slab.lateral_facets.push_back(
                  {c, face.opposite, face.boundary});
          }
      }

      /// Above a cell: one for each time interval of its vertices.
      unsigned int
      n_simplices(const Index cell) const
      {
        unsigned int count = 0;
        for (const Index v : mesh.cell(cell))
          count += columns.intervals(v);
        return count;
      }

      /// Appends the simplices above a cell: the front, and then the new point.
      void
      sweep(const Index cell)
      {
        const auto           corners = mesh.cell(cell);
        std::array<Event, 4> next{};
        for (unsigned int i = 0; i < corners.size(); ++i)
          next[i] = {0,
                     columns.intervals(corners[i]),
                     mesh.shared_numbers[corners[i]],
                     mesh.numbers[corners[i]]};

        for (unsigned int n = n_simplices(cell); n > 0; --n)
          {
            unsigned int first = 0;
            for (unsigned int i = 0; i < corners.size(); ++i)
              {
                slab.cell_points.push_back(columns.bottom(corners[i]) +
                                           next[i].level);
                if (next[i].precedes(next[first]))
                  first = i;
              }
            ++next[first].level;
            slab.cell_points.push_back(columns.bottom(corners[first]) +
                                       next[first].level);
          }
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
            for (unsigned int n = n_simplices(c); n > 0; --n)
              sound &= is_sound(slab.cell(next++), length);
            if (!sound)
              throw inverted(c);
          }
      }
    };
  } // namespace

  std::unique_ptr<StructuredBuilder>
  make_sst_builder(const BuilderInput &input)
  {
    return std::make_unique<SstBuilder>(Slab::Cells::simplices, input);
  }
} // namespace pentaflow::inline slab
