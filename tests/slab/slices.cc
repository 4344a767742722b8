#include <pentaflow/geometry/locator.h>

#include "fixtures.h"

namespace pentaflow::tests
{
  namespace
  {
    /// Checks a slice of the unit box whose x is stretched to @p width.
    void
    expect_box(const Slab &slab, const Slice &slice, const double width)
    {
      const unsigned int d      = slice.dimension;
      const auto         values = slice.interpolate(at_nodes(slab, linear), 1);
      Census             points, facets;
      for (Index p = 0; p < slice.points.size(); ++p)
        {
          EXPECT_NEAR(values[p], linear(slice.points[p]), 1e-13);
          if (slice.point_is_owned[p])
            points.add(slice.keys, std::span(&p, 1));
        }
      for (const auto &[name, n_owners] : points.counts())
        EXPECT_EQ(n_owners, 1);

      double volume = 0, end_area = 0;
      for (std::size_t c = 0; c < slice.cell_is_owned.size(); ++c)
        if (slice.cell_is_owned[c])
          {
            const std::span cell(&slice.cell_points[c * (d + 1)], d + 1);
            EXPECT_GT(measure(slice.points, cell), 1e-12);
            volume += measure(slice.points, cell);
            for (unsigned int i = 0; i <= d; ++i)
              facets.add(slice.keys, cell, i);
          }
      for (std::size_t f = 0; f < slice.face_is_owned.size(); ++f)
        if (slice.face_is_owned[f])
          {
            const std::span face(&slice.face_points[f * d], d);
            facets.add(slice.keys, face);
            if (slab.boundary_names[slice.face_boundaries[f]] == "xmax")
              {
                EXPECT_NEAR(slice.points[face[0]][0], width, 1e-13);
                end_area += measure(slice.points, face);
              }
          }
      expect_pairs(facets);
      EXPECT_NEAR(Communicator().sum(volume), width, 1e-12);
      EXPECT_NEAR(Communicator().sum(end_area), 1, 1e-12);
    }
  } // namespace

  TEST(ParallelSlice, IsExactAndConformingAtAnyTime)
  {
    for (const Method method : {Method::fst, Method::sst, Method::ust})
      for (unsigned int d = 1; d <= 3; ++d)
        {
          MeshSettings mesh = unit_box(d, 2, method == Method::ust);
          mesh.mapping =
            map_x([](const Point &p) { return p[0] * (1 + p[3] / 8); });
          const auto  builder = make_builder(two_slabs(method), mesh);
          const Slab &slab    = builder->build(1, 1, 2);

          // All but the last two times meet nodes.
          for (const double time : {1., 2., 1.5, 1.25, 4. / 3, 1.123, 1.987})
            {
              SCOPED_TRACE(concatenate(to_string(method), " ", d, "D ", time));
              expect_box(slab, slice_at(slab, time), 1 + time / 8);
            }
        }
  }

  TEST(ParallelSlice, OfASteadySlabIsItsGradedMesh)
  {
    for (unsigned int d = 1; d <= 3; ++d)
      {
        MeshSettings mesh = unit_box(d, 3);
        mesh.mapping =
          map_x([](const Point &p) { return p[0] * (1 + p[0]); }, false);
        const auto builder = make_builder(two_slabs(Method::steady), mesh);
        EXPECT_EQ(builder->time_levels(), (std::vector<double>{0, 0}));
        const Slab &slab = builder->build(0, 0, 0);
        EXPECT_TRUE(slab.velocities.empty());
        expect_box(slab, slice_at(slab, 0), 2);
      }
  }

  TEST(ParallelSlice, SnapsToLevelsAndNodes)
  {
    const auto  builder = make_builder(two_slabs(Method::sst), unit_box(2, 3));
    const Slab &slab    = builder->build(0, 0, 1e-7);
    EXPECT_EQ(slice_at(slab, 1e-7 - 1e-17).time, 1e-7);
    EXPECT_EQ(slice_at(slab, 1e-17).time, 0);
    EXPECT_EQ(slice_at(slab, 0.5e-7 + 1e-17).keys, slice_at(slab, 0.5e-7).keys);
  }

  TEST(Locator, FindsTheNearestPlaceAmongStretchedCells)
  {
    std::mt19937                   random(1);
    std::uniform_real_distribution coordinate(-0.3, 1.3);
    for (unsigned int d = 1; d <= 3; ++d)
      {
        // A thin box that lies askew, far from the origin.
        constexpr double thickness = 1e-6;
        const auto       place     = [&](Point p) {
          p[0] *= thickness;
          return d == 1 ? p :
                                    Point{{5 + 0.6 * p[0] - 0.8 * p[1],
                                 0.8 * p[0] + 0.6 * p[1],
                                 p[2],
                                 0}};
        };
        Mesh mesh = unit_box(d, 5).generator();
        std::ranges::transform(mesh.points, mesh.points.begin(), place);
        const Locator locator(d, mesh.points, mesh.cell_vertices);

        for (unsigned int trial = 0; trial < 300; ++trial)
          {
            Point p = {}, inside = {};
            for (unsigned int i = 0; i < d; ++i)
              {
                p[i]      = coordinate(random);
                inside[i] = std::clamp(p[i], 0., 1.);
              }
            const double distance = std::hypot(thickness * (p[0] - inside[0]),
                                               p[1] - inside[1],
                                               p[2] - inside[2]);
            EXPECT_NEAR(locator.locate(place(p))->distance, distance, 1e-12);

            // On a wall, if p is outside.
            const auto location = locator.locate(place(inside)).value();
            EXPECT_EQ(location.distance, 0);
            double value = 0;
            for (unsigned int i = 0; i <= d; ++i)
              {
                EXPECT_GE(location.weights[i], 0);
                value += location.weights[i] *
                         linear(mesh.points[mesh.cell(location.cell)[i]]);
              }
            EXPECT_NEAR(value, linear(place(inside)), 1e-8);
          }
      }
  }

  TEST(Locator, FindsNothingWithoutCells)
  {
    EXPECT_FALSE(Locator(2, {}, {}).locate({}));
  }
} // namespace pentaflow::tests
