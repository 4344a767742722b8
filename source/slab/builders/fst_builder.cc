#include <pentaflow/geometry/simplices.h>

#include <algorithm>

#include "builders.h"
#include "stepped_builder.h"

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

    /**
     * Flat space-time slabs: a stack of prisms above each cell of the mesh, as
     * many as its fastest vertex has substeps.
     *
     * Each time interval of a vertex has points of its own, so that the
     * solution may jump from one to the next. Between its two ends hang those
     * that the prisms around it need.
     */
    class FstBuilder : public SteppedBuilder
    {
    public:
      using SteppedBuilder::SteppedBuilder;

    private:
      void
      fill(const Intervals &substeps) override
      {
        Intervals heights(mesh.n_cells(), 1), around(substeps.size(), 1);
        for (Index c = 0; c < mesh.n_cells(); ++c)
          {
            for (const Index v : mesh.cell(c))
              heights[c] = std::max(heights[c], substeps[v]);
            for (const Index v : mesh.cell(c))
              around[v] = std::max(around[v], heights[c]);
          }
        const Intervals finest =
          agree_on([&](const Index v) { return around[v]; });

        raise_points(substeps, finest);
        stack_prisms(substeps, finest, heights);
      }

      /// Each vertex has the @p finest intervals of any prism at it.
      void
      raise_points(const Intervals &substeps, const Intervals &finest)
      {
        Intervals gaps(finest.size());
        for (Index v = 0; v < gaps.size(); ++v)
          gaps[v] = finest[v] + substeps[v] - 1;
        raise(gaps);

        for (Index v = 0, p = 0; v < gaps.size(); ++v)
          for (unsigned int step = 0, parts = finest[v] / substeps[v];
               step < substeps[v];
               ++step)
            for (unsigned int part = 0; part <= parts; ++part, ++p)
              {
                slab.substeps[p] = substeps[v];
                fractions[p]     = 1. * (step * parts + part) / finest[v];
                if (part > 0 && part < parts)
                  hanging_points.push_back(
                    {p, p - part, p - part + parts, 1. * part / parts});
              }

        // Periodic partners share their nodes.
        const auto       &node = slab.node_of_point;
        std::vector<bool> is_listed(slab.nodes->size());
        for (const auto &[p, below, above, fraction] : hanging_points)
          if (!is_listed[node[p]])
            {
              is_listed[node[p]] = true;
              slab.hanging_nodes.push_back(
                {node[p], node[below], node[above], fraction});
            }
      }

      void
      stack_prisms(const Intervals &substeps,
                   const Intervals &finest,
                   const Intervals &heights)
      {
        stack_starts.assign(1, 0);
        for (Index c = 0; c < mesh.n_cells(); ++c)
          {
            for (unsigned int story = 0; story < heights[c]; ++story)
              for (const unsigned int end : {0, 1})
                for (const Index v : mesh.cell(c))
                  {
                    const Index point = columns.bottom(v) +
                                        (story + end) * finest[v] / heights[c] +
                                        story * substeps[v] / heights[c];
                    slab.cell_points.push_back(point);
                    if (const unsigned int level = story + end;
                        level > 0 && level < heights[c])
                      (end == 0 ? slab.inner_bottoms : slab.inner_tops)
                        .push_back(point);
                  }
            stack_starts.push_back(slab.n_cells());
            slab.cell_is_owned.resize(slab.n_cells(),
                                      owns_cell(mesh, c, comm.rank()));
          }

        for (BoundaryFacet facet : mesh.facets)
          for (Index c = facet.cell, prism = stack_starts[c];
               prism < stack_starts[c + 1];
               ++prism)
            {
              facet.cell = prism;
              slab.lateral_facets.push_back(facet);
            }
      }

      /// The volume of a prism's cross-section is at most cubic in time.
      void
      check_motion() const override
      {
        for (Index c = 0; c < mesh.n_cells(); ++c)
          for (Index prism = stack_starts[c]; prism < stack_starts[c + 1];
               ++prism)
            {
              std::array<double, 4> volumes;
              for (unsigned int i = 0; i < volumes.size(); ++i)
                volumes[i] = section_volume(prism, i / 3.) / start_volumes[c];
              if (!stays_positive(volumes))
                throw inverted(c);
            }
      }

      /// The edge determinant at a @p fraction of the height of prism @p c.
      double
      section_volume(const Index c, const double fraction) const
      {
        static constexpr std::array<Index, 4> corners = {{0, 1, 2, 3}};

        const unsigned int   n     = slab.dimension + 1;
        const auto           prism = slab.cell(c);
        std::array<Point, 4> section;
        for (unsigned int i = 0; i < n; ++i)
          section[i] =
            between(slab.points[prism[i]], slab.points[prism[n + i]], fraction);
        return edge_determinant(
          slab.dimension, section, std::span(corners).first(n));
      }

      /// The first prism above each cell of the mesh, and their number.
      std::vector<Index> stack_starts;
    };
  } // namespace

  std::unique_ptr<SlabBuilder>
  make_fst_builder(const BuilderInput &input)
  {
    return std::make_unique<FstBuilder>(Slab::Cells::prisms, input);
  }
} // namespace pentaflow::inline slab
