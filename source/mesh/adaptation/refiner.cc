#include <pentaflow/geometry/bounds.h>
#include <pentaflow/geometry/simplices.h>
#include <pentaflow/mesh/remesher.h>

#include <algorithm>
#include <bit>

#include "bisection.h"
#include "mesh/buckets.h"
#include "mesh/settings_queries.h"

namespace pentaflow::inline mesh
{
  namespace
  {
    /// Its unit of length is the diagonal of the box's subdivisions.
    class CubeRefiner : public Refiner
    {
    public:
      CubeRefiner(const MeshSettings &box, const Communicator &communicator)
        : settings(box)
        , comm(communicator)
        , origin(scaled(box, box.lower_corner))
      {
        const Point  end     = scaled(box, box.upper_corner);
        double       n_cubes = 1;
        unsigned int bits    = 0;
        for (unsigned int i = 0; i < box.dimension; ++i)
          {
            by_edge[i] = box.subdivisions[i] / (end[i] - origin[i]);
            n_cubes *= box.subdivisions[i] + 1.0;
            bits |= box.subdivisions[i];
          }
        // Vertices have numbers below 2^48, and p4est has only so many levels.
        deepest = std::max(
          0,
          std::min(static_cast<int>((48 - std::log2(n_cubes)) / box.dimension),
                   (box.dimension == 3 ? 17 : 28) -
                     static_cast<int>(std::bit_width(bits))));
      }

      double
      distance(const Point &a, const Point &b) const override
      {
        return spatial_distance(in_cubes(a), in_cubes(b)) /
               std::sqrt(settings.dimension);
      }

      double
      attainable(const double size) const override
      {
        return std::ldexp(1.0, -level_for(size));
      }

      AdaptedMesh
      refined(const Mesh                   &share,
              const std::span<const double> sizes) const override
      {
        std::vector<std::vector<CubeName>> by_level(deepest + 1);
        for (Index c = 0; c < share.n_cells(); ++c)
          if (const int level = level_for(sizes[c]); level > 0)
            add_cubes(bounds_of(share.points, share.cell(c)),
                      level - 1,
                      by_level[level - 1]);

        std::vector<CubeName> own;
        for (int level = deepest; level >= 0; --level)
          {
            sort_unique(by_level[level]);
            own.insert(
              own.end(), by_level[level].begin(), by_level[level].end());
            if (level > 0)
              for (const CubeName &name : by_level[level])
                by_level[level - 1].push_back(
                  {{name[0] / 2, name[1] / 2, name[2] / 2, name[3] - 1}});
          }
        AdaptedMesh result = {AdaptedMesh::Kind::cubes, comm.all_gather(own)};
        sort_unique(result.halved);
        return result;
      }

    private:
      Point
      in_cubes(const Point &point) const
      {
        Point place = {};
        for (unsigned int i = 0; i < settings.dimension; ++i)
          place[i] = (point[i] - origin[i]) * by_edge[i];
        return place;
      }

      int
      level_for(const double size) const
      {
        return size >= 1 ?
                 0 :
                 std::min(deepest,
                          static_cast<int>(std::lround(-std::log2(size))));
      }

      /// Those of a @p level that overlap the @p bounds.
      void
      add_cubes(const Bounds          &bounds,
                const int              level,
                std::vector<CubeName> &names) const
      {
        const Point lower = in_cubes(bounds.lower),
                    upper = in_cubes(bounds.upper);
        CubeName first    = {{0, 0, 0, static_cast<std::uint32_t>(level)}},
                 last     = first;
        for (unsigned int i = 0; i < settings.dimension; ++i)
          {
            const double margin =
              0.01 * std::min(upper[i] - lower[i], std::ldexp(1.0, -level));
            first[i] =
              static_cast<std::uint32_t>(std::ldexp(lower[i] + margin, level));
            last[i] =
              static_cast<std::uint32_t>(std::ldexp(upper[i] - margin, level));
          }
        for (CubeName name = first; name[0] <= last[0]; ++name[0])
          for (name[1] = first[1]; name[1] <= last[1]; ++name[1])
            for (name[2] = first[2]; name[2] <= last[2]; ++name[2])
              if (names.empty() || names.back() != name)
                names.push_back(name);
      }

      const MeshSettings &settings;
      Communicator        comm;
      Point               origin;
      Point               by_edge = {};
      int                 deepest;
    };

  } // namespace

  std::unique_ptr<Refiner>
  Refiner::create(const MeshSettings &settings,
                  const Communicator &communicator)
  {
    if (is_box(settings))
      return std::make_unique<CubeRefiner>(settings, communicator);
    return make_bisection_refiner(settings, communicator);
  }

  MeshSettings
  with_adapted(MeshSettings given, std::shared_ptr<const AdaptedMesh> adapted)
  {
    if (adapted && adapted->kind == AdaptedMesh::Kind::stretched)
      given.mapping.reset();
    given.adapted = std::move(adapted);
    return given;
  }
} // namespace pentaflow::inline mesh
