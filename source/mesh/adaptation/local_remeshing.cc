#include "local_remeshing.h"

#include <pentaflow/geometry/vectors.h>

#include <algorithm>
#include <numbers>
#include <utility>

namespace pentaflow::inline mesh
{
  namespace
  {
    using Triangle = MetricTriangulation::Triangle;

    constexpr double longest  = std::numbers::sqrt2;
    constexpr double shortest = 1 / longest;

    class LocalRemesher
    {
    public:
      LocalRemesher(MetricTriangulation &triangles, const Curves &boundary)
        : tria(triangles)
        , curves(boundary)
        , last_change(tria.vertices.size(), 0)
      {
      }

      void
      fit()
      {
        constexpr unsigned int most_rounds = 25;
        for (; round < most_rounds; ++round)
          {
            std::size_t n_changes = collapse_short_edges();
            n_changes += split_long_edges();
            swap_edges();
            if (round > 0)
              move_vertices();
            if (n_changes * 200 < tria.n_living_vertices())
              break;
          }
        swap_edges();
        move_vertices();
        swap_edges();
      }

    private:
      struct Edge
      {
        double length;
        Index  a;
        Index  b;
      };

      /// Only those near a change of this round or the last are looked at
      /// again.
      bool
      is_fresh(const Index v) const
      {
        return last_change[v] + 1 >= round;
      }

      void
      touch_around(const Index v)
      {
        last_change.resize(tria.vertices.size());
        for (const Index t : tria.vertices[v].triangles)
          for (const Index corner : tria.triangles[t])
            last_change[corner] = round;
      }

      /// From the shortest to the longest.
      template <typename Predicate>
      std::vector<Edge>
      edges_that(const Predicate &is_wanted) const
      {
        std::vector<Edge> edges;
        for (Index a = 0; a < tria.vertices.size(); ++a)
          if (is_fresh(a))
            for (const Index b : tria.neighbors(a))
              if (a < b || !is_fresh(b))
                if (const double length = tria.length(a, b); is_wanted(length))
                  edges.push_back({length, a, b});
        std::ranges::stable_sort(edges, {}, &Edge::length);
        return edges;
      }

      std::size_t
      split_long_edges()
      {
        std::vector<Edge> edges =
          edges_that([](const double length) { return length > longest; });
        std::ranges::reverse(edges);
        for (const auto &[length, a, b] : edges)
          {
            const Vector<3> way =
              from_to(tria.vertices[a].point, tria.vertices[b].point);
            const double ratio =
              tria.vertices[a].metric.squared_length(way[0], way[1]) /
              tria.vertices[b].metric.squared_length(way[0], way[1]);
            const Index middle = tria.split(
              a,
              b,
              std::clamp(1 / (1 + std::sqrt(std::sqrt(ratio))), 0.25, 0.75));
            if (tria.vertices[middle].is_on_boundary)
              push_onto_boundary(middle);
            touch_around(middle);
          }
        return edges.size();
      }

      /// Thin cells on a curved wall have no room for the shift, so it takes
      /// along the vertices that are in its way.
      void
      push_onto_boundary(const Index vertex)
      {
        constexpr std::size_t most_pushed = 100;
        const Point           start       = tria.vertices[vertex].point;
        const Vector<3>       way =
          from_to(start, curves.nearest(start).value().point);

        std::vector<Index> pushed = {vertex};
        std::vector<Point> before;
        for (std::size_t i = 0; i < pushed.size(); ++i)
          {
            MetricTriangulation::Vertex &moved = tria.vertices[pushed[i]];
            std::vector<double>          areas;
            for (const Index t : moved.triangles)
              areas.push_back(tria.area(tria.triangles[t]));
            before.push_back(
              std::exchange(moved.point, shifted(moved.point, 1, way)));
            for (std::size_t k = 0; k < areas.size(); ++k)
              if (const Triangle &triangle = tria.triangles[moved.triangles[k]];
                  tria.area(triangle) < 0.4 * areas[k])
                for (const Index v : triangle)
                  if (!tria.vertices[v].is_on_boundary &&
                      pushed.size() < most_pushed &&
                      std::ranges::count(pushed, v) == 0)
                    pushed.push_back(v);
          }
        if (std::ranges::any_of(
              pushed, [&](const Index v) { return tria.quality_at(v) < 1e-6; }))
          for (std::size_t i = 0; i < pushed.size(); ++i)
            tria.vertices[pushed[i]].point = before[i];
      }

      /// That of the worst new triangle, or zero if the collapse is ruled out.
      double
      collapsed_quality(const Index removed, const Index kept) const
      {
        const MetricTriangulation::Vertex &vertex = tria.vertices[removed];
        if (vertex.is_corner ||
            (vertex.is_on_boundary && (vertex.triangles.size() < 2 ||
                                       !tria.is_boundary_edge(removed, kept))))
          return 0;
        double worst = 1;
        for (const Index t : vertex.triangles)
          if (const auto [own, b, c] = tria.turned(t, removed);
              b != kept && c != kept)
            worst = std::min(worst, tria.quality({{kept, b, c}}));
        if (worst < std::min(0.3, 0.9 * tria.quality_at(removed)))
          return 0;

        // Both ends may have no other neighbours in common than the edge's own.
        const auto  theirs   = tria.neighbors(kept);
        std::size_t n_common = 0;
        for (const Index v : tria.neighbors(removed))
          if (std::ranges::count(theirs, v) > 0)
            ++n_common;
          else if (v != kept && tria.length(kept, v) > 1.1 * longest &&
                   tria.length(kept, v) >
                     tria.length(removed, v) * (round < 2 ? 1.1 : 0))
            return 0;
        return n_common == (vertex.is_on_boundary ? 1 : 2) ? worst : 0;
      }

      std::size_t
      collapse_short_edges()
      {
        std::size_t count = 0;
        for (const auto &[length, a, b] :
             edges_that([](const double size) { return size < shortest; }))
          if (!tria.vertices[a].triangles.empty() &&
              !tria.vertices[b].triangles.empty())
            if (const double onto_a = collapsed_quality(b, a),
                onto_b              = collapsed_quality(a, b);
                std::max(onto_a, onto_b) > 0)
              {
                const auto [removed, kept] =
                  onto_a > onto_b ? std::pair(b, a) : std::pair(a, b);
                tria.collapse(removed, kept);
                touch_around(kept);
                ++count;
              }
        return count;
      }

      void
      swap_edges()
      {
        // Most triangles are good, and the search for an edge's two is slow.
        constexpr double  good = 0.8;
        std::vector<bool> is_near_poor(tria.vertices.size());
        for (const Triangle &triangle : tria.triangles)
          if (triangle[0] != no_index &&
              std::ranges::any_of(triangle,
                                  [&](const Index v) { return is_fresh(v); }) &&
              tria.quality(triangle) <= good)
            for (const Index v : triangle)
              is_near_poor[v] = true;

        std::vector<std::pair<Index, Index>> open;
        for (const Triangle &triangle : tria.triangles)
          for (unsigned int i = 0; triangle[0] != no_index && i < 3; ++i)
            if (const Index a = triangle[i], b = triangle[(i + 1) % 3];
                a < b && is_near_poor[a] && is_near_poor[b] &&
                (is_fresh(a) || is_fresh(b)))
              open.emplace_back(a, b);

        while (!open.empty())
          {
            const auto [a, b] = open.back();
            open.pop_back();
            const Index left = tria.left_of(a, b), right = tria.left_of(b, a);
            if (left == no_index || right == no_index)
              continue;
            const double now = std::min(tria.quality(tria.triangles[left]),
                                        tria.quality(tria.triangles[right]));
            const Index  c   = tria.turned(left, a)[2],
                        d    = tria.turned(right, b)[2];
            if (now > good ||
                !(std::min(tria.quality({{a, d, c}}),
                           tria.quality({{b, c, d}})) > 1.01 * now))
              continue;
            tria.swap(a, b);
            open.insert(open.end(), {{a, c}, {a, d}, {b, c}, {b, d}});
            for (const Index v : {a, b, c, d})
              last_change[v] = round;
          }
      }

      /// Where its triangles would be equilateral, in the mean.
      Point
      ideal_place(const Index v) const
      {
        const MetricTriangulation::Vertex &vertex = tria.vertices[v];
        const Metric                      &m      = vertex.metric;
        const double rise = std::sqrt(0.75 / m.determinant());
        Vector<3>    way  = {};
        for (const Index t : vertex.triangles)
          {
            const auto [own, a, b] = tria.turned(t, v);
            const Vector<3> e =
              from_to(tria.vertices[a].point, tria.vertices[b].point);
            add(
              way,
              from_to(
                vertex.point,
                between(tria.vertices[a].point, tria.vertices[b].point, 0.5)));
            add(way,
                rise,
                Vector<3>{
                  -m.xy * e[0] - m.yy * e[1], m.xx * e[0] + m.xy * e[1], 0});
          }
        return shifted(vertex.point,
                       1.0 / static_cast<double>(vertex.triangles.size()),
                       way);
      }

      /// Halfway, in the metric, between its neighbours on the boundary.
      Point
      ideal_boundary_place(const Index v) const
      {
        auto ends = tria.neighbors(v);
        ends.erase(std::remove_if(ends.begin(),
                                  ends.end(),
                                  [&](const Index w) {
                                    return !tria.is_boundary_edge(v, w);
                                  }),
                   ends.end());
        const double first  = tria.length(v, ends[0]),
                     second = tria.length(v, ends[1]);
        return curves
          .nearest(
            between(tria.vertices[v].point,
                    tria.vertices[ends[first > second ? 0 : 1]].point,
                    std::abs(first - second) / (2 * std::max(first, second))))
          .value()
          .point;
      }

      /// Interpolated in the triangle at @p v that holds the @p place best.
      Metric
      logarithm_at(const Index v, const Point &place) const
      {
        const MetricTriangulation::Vertex &vertex = tria.vertices[v];
        const Vector<3>                    way = from_to(vertex.point, place);
        Metric                             result = vertex.logarithm;
        double                             best   = -HUGE_VAL;
        for (const Index t : vertex.triangles)
          {
            const auto [own, a, b] = tria.turned(t, v);
            const Vector<3> to_a =
                              from_to(vertex.point, tria.vertices[a].point),
                            to_b =
                              from_to(vertex.point, tria.vertices[b].point);
            const double whole = cross(to_a, to_b)[2],
                         of_a  = cross(way, to_b)[2] / whole,
                         of_b  = cross(to_a, way)[2] / whole;
            if (std::min(of_a, of_b) > best)
              {
                best                = std::min(of_a, of_b);
                const double first  = std::clamp(of_a, 0.0, 1.0),
                             second = std::clamp(of_b, 0.0, 1 - first);
                result              = (1 - first - second) * vertex.logarithm +
                         first * tria.vertices[a].logarithm +
                         second * tria.vertices[b].logarithm;
              }
          }
        return result;
      }

      void
      move_vertices()
      {
        for (Index v = 0; v < tria.vertices.size(); ++v)
          if (MetricTriangulation::Vertex &vertex = tria.vertices[v];
              is_fresh(v) && !vertex.is_corner && !vertex.triangles.empty())
            if (const double before = tria.quality_at(v); before < 0.85)
              {
                const Point place = vertex.is_on_boundary ?
                                      ideal_boundary_place(v) :
                                      ideal_place(v);
                const Point old   = std::exchange(vertex.point, place);
                const bool  gains = tria.quality_at(v) > before;
                vertex.point      = old;
                if (!gains)
                  continue;
                vertex.set_metric(logarithm_at(v, place));
                vertex.point = place;
              }
      }

      MetricTriangulation      &tria;
      const Curves             &curves;
      std::vector<unsigned int> last_change;
      unsigned int              round = 0;
    };
  } // namespace

  void
  fit_to_metric(MetricTriangulation &tria, const Curves &curves)
  {
    LocalRemesher(tria, curves).fit();
  }
} // namespace pentaflow::inline mesh
