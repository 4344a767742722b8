#define BOOST_ALLOW_DEPRECATED_HEADERS

#include <pentaflow/geometry/box_tree.h>

#include <boost/geometry/algorithms/distance.hpp>
#include <boost/geometry/geometries/adapted/std_array.hpp>
#include <boost/geometry/geometries/register/box.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>
#include <boost/iterator/function_output_iterator.hpp>

BOOST_GEOMETRY_REGISTER_STD_ARRAY_CS(cs::cartesian)
BOOST_GEOMETRY_REGISTER_BOX(pentaflow::Bounds, pentaflow::Point, lower, upper)

namespace pentaflow::inline geometry
{
  namespace bgi = boost::geometry::index;

  struct BoxTree::Tree : bgi::rtree<std::pair<Bounds, Index>, bgi::linear<16>>
  {
    using rtree::rtree;
  };

  BoxTree::BoxTree(const std::size_t                   n_boxes,
                   const std::function<Bounds(Index)> &box_of)
  {
    std::vector<Tree::value_type> entries(n_boxes);
    for (Index i = 0; i < n_boxes; ++i)
      entries[i] = {box_of(i), i};
    tree = std::make_shared<const Tree>(entries);
  }

  std::vector<Index>
  BoxTree::intersecting(const Bounds &box) const
  {
    std::vector<Index> found;
    found.reserve(32);
    const auto keep = [&](const Tree::value_type &entry) {
      found.push_back(entry.second);
    };
    tree->query(bgi::intersects(box),
                boost::make_function_output_iterator(std::cref(keep)));
    return found;
  }

  Index
  BoxTree::nearest(const Point &point) const
  {
    Tree::value_type entry;
    tree->query(bgi::nearest(point, 1), &entry);
    return entry.second;
  }

  void
  BoxTree::search_around(
    const Point &point, const std::function<double(Index, double)> &visit) const
  {
    double     radius = HUGE_VAL, farthest = 0;
    const auto pass_on = [&](const Tree::value_type &entry) {
      const double distance = boost::geometry::distance(point, entry.first);
      farthest              = std::max(farthest, distance);
      radius                = visit(entry.second, distance);
    };

    // Boost finds a given number of nearest boxes, so ask for more and more.
    for (unsigned int count = 8; farthest < radius; count *= 4)
      if (tree->query(
            bgi::nearest(point, count),
            boost::make_function_output_iterator(std::cref(pass_on))) < count)
        break;
  }
} // namespace pentaflow::inline geometry
