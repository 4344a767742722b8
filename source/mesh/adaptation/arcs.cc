#include "arcs.h"

#include <pentaflow/geometry/vectors.h>

#include <algorithm>

#include "curves.h"
#include "mesh/buckets.h"

namespace pentaflow::inline mesh
{
  namespace
  {
    /// An end of an arc goes by twice the arc's place, plus 0 or 1.
    class ArcRows
    {
    public:
      ArcRows(const std::span<const Arc> all, const std::size_t n_vertices)
        : arcs(all)
        , ends_at(sort_into_buckets(
            2 * arcs.size(), n_vertices, [&](const Index end) {
              return vertex_of(end);
            }))
      {
      }

      /// How many arcs continue one beyond its @p end, up to a @p limit.
      unsigned int
      beyond(const Index end, const unsigned int limit) const
      {
        unsigned int most = 0;
        for (const Index start : ends_at[vertex_of(end)])
          if (most < limit && continues(end, start))
            most = std::max(most, 1 + beyond(start ^ 1U, limit - 1));
        return most;
      }

    private:
      Index
      vertex_of(const Index end) const
      {
        return arcs[end / 2].ends[end % 2];
      }

      bool
      continues(const Index end, const Index start) const
      {
        // Of five edges at a vertex, one goes on within 36 degrees. Those round
        // a hexagon, at 60 degrees, do not count.
        constexpr double onward_cosine = 0.6;

        const Arc &a = arcs[end / 2], &b = arcs[start / 2];
        const auto are_alike =
          [](const double x, const double y, const double step) {
            return x <= step * y && y <= step * x;
          };
        return dot(a.bulge, b.bulge) > 0 &&
               (end % 2 == start % 2 ? -1 : 1) * dot(a.heading, b.heading) >
                 onward_cosine &&
               are_alike(a.width, b.width, length_step) &&
               are_alike(length_of(a.bulge) * b.width * b.width,
                         length_of(b.bulge) * a.width * a.width,
                         curvature_step);
      }

      std::span<const Arc> arcs;
      Buckets              ends_at;
    };
  } // namespace

  Arc::Arc(const std::array<Index, 2> &vertices,
           const Vector<3>            &chord,
           const Vector<3>            &first_normal,
           const Vector<3>            &second_normal)
    : ends(vertices)
  {
    const double a = -dot(first_normal, chord), b = dot(second_normal, chord);
    if (!(a * b > 0))
      return;
    Vector<3> mean = second_normal, turn = second_normal;
    add(mean, first_normal);
    add(turn, -1.0, first_normal);
    add(
      bulge,
      std::copysign(
        std::min({std::abs(a + b) / 2, 3 * std::abs(a), 3 * std::abs(b)}), a) /
        4,
      direction_of(mean));
    add(heading, std::copysign(1.0, a), direction_of(turn));
    width = dot(heading, chord);
  }

  void
  straighten_lone_arcs(const std::span<Arc> arcs, const std::size_t n_vertices)
  {
    // An arc has two of the turns, and each further arc adds one.
    constexpr unsigned int n_further = fewest_turns - 2;

    const ArcRows      rows(arcs, n_vertices);
    std::vector<Index> lone;
    for (Index a = 0; a < arcs.size(); ++a)
      if (rows.beyond(2 * a, n_further) + rows.beyond(2 * a + 1, n_further) <
          n_further)
        lone.push_back(a);
    for (const Index a : lone)
      arcs[a].bulge = {};
  }
} // namespace pentaflow::inline mesh
