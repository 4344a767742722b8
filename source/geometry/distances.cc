#include <pentaflow/geometry/distances.h>

#include <cassert>

#include "nearest_place.h"

#define BOOST_ALLOW_DEPRECATED_HEADERS

#include <boost/geometry/algorithms/distance.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>

#include <algorithm>
#include <limits>

namespace pentaflow::inline geometry
{
  namespace
  {
    namespace bg = boost::geometry;

    using SpaceTimePlace = bg::model::point<double, 4, bg::cs::cartesian>;
    using SpaceTimeBox   = bg::model::box<SpaceTimePlace>;
    using BoxedSimplex   = std::pair<SpaceTimeBox, std::size_t>;

    SpaceTimePlace
    to_space_time(const Point &point)
    {
      SpaceTimePlace place;
      place.set<0>(point[0]);
      place.set<1>(point[1]);
      place.set<2>(point[2]);
      place.set<3>(point[3]);
      return place;
    }
  } // namespace

  std::vector<double>
  distances_to(const std::span<const OffsetSimplex> simplices,
               const unsigned int                   n_corners,
               const std::span<const Point>         points)
  {
    std::vector<double> distances(points.size(), HUGE_VAL);
    if (simplices.empty())
      return distances;

    std::vector<BoxedSimplex> entries(simplices.size());
    for (std::size_t s = 0; s < entries.size(); ++s)
      {
        entries[s].second = s;
        bg::assign_inverse(entries[s].first);
        for (unsigned int a = 0; a < n_corners; ++a)
          bg::expand(entries[s].first, to_space_time(simplices[s].corners[a]));
      }
    const bg::index::rtree<BoxedSimplex, bg::index::linear<8>> tree(entries);
    const double                                               least_offset =
      std::ranges::min(simplices, {}, &OffsetSimplex::offset).offset;

    for (std::size_t p = 0; p < points.size(); ++p)
      {
        const SpaceTimePlace place = to_space_time(points[p]);
        double              &best  = distances[p];
        // Widen the search until it has met a box beyond the best simplex.
        bool is_open = true;
        for (unsigned int count = 4; is_open; count *= 4)
          {
            entries.clear();
            tree.query(bg::index::nearest(place, count),
                       std::back_inserter(entries));
            double farthest = 0;
            for (const auto &[box, s] : entries)
              {
                const double gap = bg::distance(place, box);
                farthest         = std::max(farthest, gap);
                if (const auto &[corners, offset] = simplices[s];
                    std::hypot(gap, offset) < best)
                  best = std::min(
                    best,
                    std::hypot(
                      offset,
                      nearest_place(corners, n_corners, points[p]).distance));
              }
            is_open = entries.size() == count &&
                      std::hypot(farthest, least_offset) < best;
          }
      }
    return distances;
  }
} // namespace pentaflow::inline geometry
