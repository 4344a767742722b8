#define BOOST_ALLOW_DEPRECATED_HEADERS

#include "box_tree.h"

#include <boost/geometry/algorithms/distance.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>
#include <boost/iterator/function_output_iterator.hpp>

namespace pentaflow::inline body
{
  namespace
  {
    namespace bg  = boost::geometry;
    namespace bgi = boost::geometry::index;

    using TreePoint = bg::model::point<double, 3, bg::cs::cartesian>;
    using TreeBox   = bg::model::box<TreePoint>;
    using Entry     = std::pair<TreeBox, Index>;

    TreePoint
    converted(const Eigen::Vector3d &point)
    {
      return {point[0], point[1], point[2]};
    }

    TreeBox
    converted(const Box &box)
    {
      return {converted(box.min()), converted(box.max())};
    }
  } // namespace

  struct BoxTree::Tree : bgi::rtree<Entry, bgi::linear<8>>
  {
    using rtree::rtree;
  };

  BoxTree::BoxTree(const std::vector<Box> &boxes)
  {
    std::vector<Entry> entries;
    entries.reserve(boxes.size());
    for (const Box &box : boxes)
      entries.emplace_back(converted(box), entries.size());
    tree = std::make_shared<const Tree>(entries);
  }

  void
  BoxTree::find(const Box &box, std::vector<Index> &found) const
  {
    found.clear();
    const auto keep = [&](const Entry &entry) {
      found.push_back(entry.second);
    };
    tree->query(bgi::intersects(converted(box)),
                boost::make_function_output_iterator(std::cref(keep)));
  }

  std::vector<Index>
  BoxTree::nearest(const Eigen::Vector3d &point, const unsigned int count) const
  {
    std::vector<Index> found;
    const auto         keep = [&](const Entry &entry) {
      found.push_back(entry.second);
    };
    tree->query(bgi::nearest(converted(point), count),
                boost::make_function_output_iterator(std::cref(keep)));
    return found;
  }
} // namespace pentaflow::inline body
