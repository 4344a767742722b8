#include <pentaflow/geometry/simplices.h>

#include "builders.h"
#include "sst_cells.h"
#include "stepped_builder.h"

namespace pentaflow::inline slab
{
  namespace
  {
    /// Simplex space-time slabs, with a number of time intervals at each
    /// vertex.
    class SstBuilder : public SteppedBuilder
    {
    public:
      SstBuilder(const TimeSettings &time_settings,
                 const MeshSettings &settings,
                 const Communicator &communicator,
                 const Notes        &notes)
        : SteppedBuilder(Slab::Cells::simplices,
                         time_settings,
                         settings,
                         communicator,
                         notes)
      {
      }

    private:
      void
      fill(const Intervals &substeps) override
      {
        raise(substeps);
        fill_with_simplices(mesh, columns, comm.rank(), slab);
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
