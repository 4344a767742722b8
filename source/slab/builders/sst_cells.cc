#include "sst_cells.h"

#include <tuple>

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

    /// Appends the simplices above a cell: the front, and then the new point.
    void
    sweep(const Mesh         &mesh,
          const Columns      &columns,
          const Index         cell,
          std::vector<Index> &cell_points)
    {
      const auto           vertices = mesh.cell(cell);
      std::array<Event, 4> next{};
      for (unsigned int i = 0; i < vertices.size(); ++i)
        next[i] = {0,
                   columns.intervals(vertices[i]),
                   mesh.shared_numbers[vertices[i]],
                   mesh.numbers[vertices[i]]};

      for (unsigned int n = n_simplices(mesh, columns, cell); n > 0; --n)
        {
          unsigned int first = 0;
          for (unsigned int i = 0; i < vertices.size(); ++i)
            {
              cell_points.push_back(columns.bottom(vertices[i]) +
                                    next[i].level);
              if (next[i].precedes(next[first]))
                first = i;
            }
          ++next[first].level;
          cell_points.push_back(columns.bottom(vertices[first]) +
                                next[first].level);
        }
    }
  } // namespace

  unsigned int
  n_simplices(const Mesh &mesh, const Columns &columns, const Index cell)
  {
    unsigned int count = 0;
    for (const Index v : mesh.cell(cell))
      count += columns.intervals(v);
    return count;
  }

  void
  fill_with_simplices(const Mesh    &mesh,
                      const Columns &columns,
                      const int      rank,
                      Slab          &slab)
  {
    std::vector<Index> starts(mesh.n_cells() + 1, 0);
    for (Index c = 0; c < mesh.n_cells(); ++c)
      starts[c + 1] = starts[c] + n_simplices(mesh, columns, c);

    slab.cell_points.reserve(std::size_t{starts.back()} *
                             slab.points_per_cell());
    for (Index c = 0; c < mesh.n_cells(); ++c)
      {
        sweep(mesh, columns, c, slab.cell_points);
        slab.cell_is_owned.resize(starts[c + 1], owns_cell(mesh, c, rank));
      }

    // A simplex lies on a face's wall if a vertex of that face advances in it.
    for (const BoundaryFacet &face : mesh.facets)
      {
        const Index away = mesh.cell(face.cell)[face.opposite];
        for (Index c = starts[face.cell]; c < starts[face.cell + 1]; ++c)
          if (const Index added = slab.cell(c).back();
              added < columns.bottom(away) || added > columns.top(away))
            slab.lateral_facets.push_back({c, face.opposite, face.boundary});
      }
  }
} // namespace pentaflow::inline slab
