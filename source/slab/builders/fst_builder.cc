#include <pentaflow/geometry/simplices.h>

#include <algorithm>

#include "builders.h"
#include "structured_builder.h"

namespace pentaflow::inline slab
{
  namespace
  {
    /// Whether the cubic with the values @p f at 0, 1/3, 2/3 and 1 stays above
    /// `flat_ratio` in between.
    bool
    stays_positive(const std::array<double, 4> &f)
    {
      // A polynomial lies above the least of its Bernstein coefficients.
      const std::array<double, 4> b = {
        {f[0],
         (-5 * f[0] + 18 * f[1] - 9 * f[2] + 2 * f[3]) / 6,
         (2 * f[0] - 9 * f[1] + 18 * f[2] - 5 * f[3]) / 6,
         f[3]}};
      if (*std::min_element(b.begin(), b.end()) > flat_ratio)
        return true;

      constexpr unsigned int n_samples = 256;
      for (unsigned int i = 0; i <= n_samples; ++i)
        {
          const double s = 1. * i / n_samples, r = 1 - s;
          if (!(r * r * (r * b[0] + 3 * s * b[1]) +
                  s * s * (3 * r * b[2] + s * b[3]) >
                flat_ratio))
            return false;
        }
      return true;
    }

    /// Flat space-time slabs: one prism above each cell of the mesh.
    class FstBuilder : public StructuredBuilder
    {
    public:
      FstBuilder(const TimeSettings &time_settings,
                 const MeshSettings &settings,
                 const Communicator &communicator,
                 const Notes        &notes)
        : StructuredBuilder(Slab::Cells::prisms,
                            time_settings,
                            settings,
                            load_mesh(settings, 0, communicator, notes),
                            communicator)
      {
        raise(Intervals(mesh.points.size(), 1));
        slab.cell_points.reserve(2 * mesh.cell_vertices.size());
        for (Index c = 0; c < mesh.n_cells(); ++c)
          for (const unsigned int level : {0, 1})
            for (const Index v : mesh.cell(c))
              slab.cell_points.push_back(columns.bottom(v) + level);
        copy_ownership_and_facets();
      }

    private:
      /// The volume of a prism's cross-section is at most cubic in time.
      void
      check_motion() const override
      {
        for (Index c = 0; c < slab.n_cells(); ++c)
          if (!stays_positive({{relative_volume(c, 0),
                                relative_volume(c, 1. / 3),
                                relative_volume(c, 2. / 3),
                                relative_volume(c, 1)}}))
            throw inverted(c);
      }

      /// Of the cross-section at a @p fraction of the slab's length.
      double
      relative_volume(const Index c, const double fraction) const
      {
        static constexpr std::array<Index, 4> corners = {{0, 1, 2, 3}};

        const unsigned int   n     = slab.dimension + 1;
        const auto           prism = slab.cell(c);
        std::array<Point, 4> section;
        for (unsigned int i = 0; i < n; ++i)
          section[i] =
            between(slab.points[prism[i]], slab.points[prism[n + i]], fraction);
        return edge_determinant(
                 slab.dimension, section, std::span(corners).first(n)) /
               start_volumes[c];
      }
    };
  } // namespace

  std::unique_ptr<SlabBuilder>
  make_fst_builder(const TimeSettings &time,
                   const MeshSettings &settings,
                   const Communicator &communicator,
                   const Notes        &notes)
  {
    return std::make_unique<FstBuilder>(time, settings, communicator, notes);
  }
} // namespace pentaflow::inline slab
