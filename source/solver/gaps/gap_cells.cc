#include "gap_cells.h"

#include <pentaflow/geometry/box_tree.h>
#include <pentaflow/geometry/vectors.h>

#include <map>

#include "facing_walls.h"
#include "solver/assembly/wall_motion.h"

namespace pentaflow::inline solver
{
  namespace
  {
    /// Up to this many cells across a gap, its law has it alone. A wedge that
    /// only leads to a throat needs half as many.
    constexpr double unresolved_cells = 2.5;

    /// By how much better walls may face each other within a cell than at its
    /// center.
    constexpr double facing_margin = 0.15;

    /// With fewer cells than the first, they cannot show the gas's velocity.
    constexpr double held_cells = 0.5, free_cells = 1.5;

    double
    smooth_rise(const double x, const double start, const double end)
    {
      const double s = std::clamp((x - start) / (end - start), 0.0, 1.0);
      return s * s * (3 - 2 * s);
    }

    /// Compares one cell with the gaps around it.
    class CellInGaps
    {
    public:
      CellInGaps(const Slab &of_cell, const Index number)
        : center(centroid(of_cell.points, of_cell.cell(number)))
        , slab(of_cell)
        , cell(number)
        , points(slab.cell(cell))
      {
        const bool is_cut =
          !slab.parent_of_cell.empty() && slab.parent_of_cell[cell] != no_index;
        for (std::size_t a = 0; a < points.size(); ++a)
          uncut[a] =
            is_cut ?
              slab.parents[slab.parent_of_cell[cell] * points.size() + a] :
              slab.points[points[a]];
        for (std::size_t a = 0; a < points.size(); ++a)
          for (std::size_t b = 0; b < a; ++b)
            size = std::max(size, spatial_distance(uncut[a], uncut[b]));
      }

      /// The gap in the cut is at least @p cut_width wide.
      std::optional<GapCell>
      in(const TrueGap                        &gap,
         const double                          cut_width,
         const std::vector<const Condition *> &conditions) const
      {
        GapCell    result = {cell, 0, 0, {}, {}, 0, {}, {}, {}};
        const Foot first  = gap.walls[0].foot(center, size),
                   second = gap.walls[1].foot(center, size);
        result.walls  = {{gap.walls[0].boundary(), gap.walls[1].boundary()}};
        result.across = first.normal;
        add(result.across, -1.0, second.normal);
        result.across = direction_of(result.across);

        double height = 0;
        for (std::size_t a = 0; a < points.size(); ++a)
          for (std::size_t b = 0; b < a; ++b)
            {
              const Vector<3> edge = from_to(uncut[a], uncut[b]);
              height = std::max(height, std::abs(dot(edge, result.across)));
              result.length =
                std::max(result.length, length_of(cross(edge, result.across)));
            }
        // A slip wall leaves less of a profile to resolve.
        double gain = 1;
        for (const unsigned int wall : result.walls)
          gain += conditions[wall]->traits().is_wall ? 0 : 1;

        const auto share = [&](const double width, const double facing) {
          const double wedge = std::max(1 - facing, 0.0) / (1 - gap_cosine);
          return (1 - smooth_rise(gain * width / height * (1 + wedge),
                                  unresolved_cells,
                                  resolving_cells)) *
                 smooth_rise(facing, corner_cosine, gap_cosine);
        };

        // The survey is costly. Far from a throat, the center tells enough.
        const double bound = first.distance + second.distance - size;
        if (!(height > 0 && share(bound, 1) > 0) ||
            (bound > 0 &&
             share(bound, gap.facing(center) + facing_margin) == 0))
          return std::nullopt;

        const auto [throat, facing] = survey(gap, result);
        result.share                = share(throat, facing);
        result.hold =
          1 - smooth_rise(gain * throat / height, held_cells, free_cells);
        if (result.share == 0)
          return std::nullopt;
        place_vertices(gap, cut_width, result);
        return result;
      }

      const Point center;
      double      size = 0;

    private:
      /// Fills the passages. Returns the least width,
      /// and how well the walls face each other.
      Vector<2>
      survey(const TrueGap &gap, GapCell &result) const
      {
        std::array<Point, GapCell::most_vertices> places;
        Vector<GapCell::most_vertices>            widths;
        const double shut      = 100 * TrueGap::shut_width * size;
        double       least     = HUGE_VAL;
        Point        narrowest = center;
        double       facing    = 0;
        for (unsigned int a = 0; a < points.size(); ++a)
          {
            places[a] = slab.points[points[a]];

            widths[a] = gap.width(places[a]);
            for (unsigned int b = 0; b < a; ++b)
              {
                Point             throat;
                const GapPassage &passage =
                  result.passages[GapCell::pair(a, b)] = gap.passage(
                    places[a], places[b], {widths[a], widths[b]}, throat);
                // The walls have no direction where they touch.
                if (passage.throat < shut &&
                    std::min(widths[a], widths[b]) > shut)
                  facing = std::max(
                    {facing, gap.facing(places[a]), gap.facing(places[b])});
                if (passage.throat < least)
                  {
                    least     = passage.throat;
                    narrowest = throat;
                  }
              }
          }
        facing = std::max(facing, gap.facing(narrowest));
        if (facing < gap_cosine)
          facing = std::max(facing, gap.facing(center));
        return {least, facing};
      }

      /// Fills the heights and the bends.
      void
      place_vertices(const TrueGap &gap,
                     const double   cut_width,
                     GapCell       &result) const
      {
        std::array<Vector<3>, 2> normals;
        for (std::size_t a = 0; a < points.size(); ++a)
          {
            Vector<2> distances;
            for (const unsigned int w : {0, 1})
              {
                Foot foot    = gap.walls[w].foot(slab.points[points[a]], size);
                distances[w] = foot.distance;
                if (a == 0)
                  normals[w] = foot.normal;
                add(foot.normal, -1.0, normals[w]);
                result.bends[w] =
                  std::max(result.bends[w], length_of(foot.normal));
              }
            const auto [first, second] = distances;
            const double width         = std::max(first + second, cut_width);
            result.heights[a] =
              width > 0 && std::isfinite(width) &&
                  is_vertex_key(slab.keys[points[a]]) ?
                std::clamp(0.5 + (first - second) / (2 * width), 0.0, 1.0) :
              first < second ? 0 :
                               1;
          }
      }

      const Slab                               &slab;
      Index                                     cell;
      std::span<const Index>                    points;
      std::array<Point, GapCell::most_vertices> uncut;
    };

    /// The two sides of a throat, out of the mesh's @p facets around a @p
    /// point.
    std::optional<std::array<GapWall, 2>>
    sides_of_throat(const Slab                           &slab,
                    const std::vector<const WallFacet *> &facets,
                    const Point                          &point)
    {
      const auto nearest = [&](const std::vector<const WallFacet *> &some) {
        return std::ranges::min(
                 some,
                 {},
                 [&](const WallFacet *const facet) {
                   return closest_point(facet->corners, slab.dimension, point)
                     .distance;
                 })
          ->normal;
      };
      const auto across = opposing(facets, nearest(facets));
      if (across.empty())
        return std::nullopt;
      const auto near = opposing(facets, nearest(across));
      return {{{GapWall(slab, near),
                GapWall(slab, opposing(facets, nearest(near)))}}};
    }

    bool
    is_body(const Slab &slab, const Index boundary)
    {
      return boundary != no_index && body_of(slab, boundary) != nullptr;
    }
  } // namespace

  std::vector<GapCell>
  find_gap_cells(const Slab                           &slab,
                 const std::vector<const Condition *> &conditions)
  {
    const std::vector<WallFacet> facets = find_facing_walls(slab, conditions);
    if (facets.empty())
      return {};
    const BoxTree tree(facets.size(), [&](const Index f) {
      return reach_of(facets[f], slab.dimension);
    });

    // The cut has widened the gaps between bodies to about a cell.
    double widened = 0;
    for (const WallFacet &facet : facets)
      if (is_body(slab, facet.boundary) && is_body(slab, facet.opposite))
        widened = std::max(widened, 2 * facet.reach / (resolving_cells + 1));

    std::vector<GapCell> found;
    const auto           inspect = [&](const Index c) {
      Point center      = centroid(slab.points, slab.cell(c));
      center[time_axis] = 0;

      // By the bodies on the two sides. The mesh is no_index.
      std::map<std::pair<Index, Index>, std::vector<const WallFacet *>> gaps;
      for (const Index f : tree.intersecting({center, center}))
        gaps[std::minmax<Index>({body_of(slab, facets[f].boundary) != nullptr ?
                                             facets[f].boundary :
                                             no_index,
                                 facets[f].opposite})]
          .push_back(&facets[f]);
      if (gaps.empty())
        return;

      const CellInGaps       cell(slab, c);
      std::optional<GapCell> best;
      for (const auto &[sides, near] : gaps)
        {
          const auto [first, second] = sides;
          const auto walls =
            first == no_index ?
                        sides_of_throat(slab, near, center) :
                        std::array{GapWall(slab, first),
                         second == no_index ? GapWall(slab, near) :
                                                        GapWall(slab, second)};
          if (const auto own =
                walls ?
                            cell.in(
                    {*walls, cell.size},
                    is_body(slab, first) && is_body(slab, second) ? widened : 0,
                    conditions) :
                            std::nullopt;
              own && (!best || own->share > best->share))
            best = own;
        }
      if (best)
        found.push_back(*best);
    };
    slab.nodes->communicator().collectively([&] {
      for (Index c = 0; c < slab.n_cells(); ++c)
        inspect(c);
    });
    return found;
  }
} // namespace pentaflow::inline solver
