#define BOOST_ALLOW_DEPRECATED_HEADERS

#include <pentaflow/base/error.h>
#include <pentaflow/body/surface.h>

#include <boost/geometry/algorithms/distance.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>
#include <boost/iterator/function_output_iterator.hpp>

#include <algorithm>
#include <numeric>

#include "triangles.h"

namespace pentaflow::inline body
{
  namespace
  {
    namespace bg  = boost::geometry;
    namespace bgi = boost::geometry::index;

    using TreePoint = bg::model::point<double, 3, bg::cs::cartesian>;
    using Box       = bg::model::box<TreePoint>;
    using Entry     = std::pair<Box, Index>;
    using Tree      = bgi::rtree<Entry, bgi::linear<8>>;
    using Face      = std::array<Index, 3>;

    /// What single precision can tell apart, as a part of the surface's size.
    constexpr double resolution = 2e-7;

    Box
    box_between(const Vector3d &low, const Vector3d &high)
    {
      return {{low[0], low[1], low[2]}, {high[0], high[1], high[2]}};
    }

    Box
    box_around(const Vector3d &center, const double radius)
    {
      return box_between(center.array() - radius, center.array() + radius);
    }

    Box
    box_of(const Corners3 &c)
    {
      return box_between(c[0].cwiseMin(c[1]).cwiseMin(c[2]),
                         c[0].cwiseMax(c[1]).cwiseMax(c[2]));
    }

    Tree
    tree_of(const std::vector<Corners3> &triangles)
    {
      std::vector<Entry> entries;
      entries.reserve(triangles.size());
      for (const Corners3 &corners : triangles)
        entries.emplace_back(box_of(corners), entries.size());
      return Tree(entries);
    }

    /// Calls @p visit with each entry whose box meets @p box.
    template <typename Visitor>
    void
    for_each_in(const Tree &tree, const Box &box, const Visitor &visit)
    {
      tree.query(bgi::intersects(box),
                 boost::make_function_output_iterator(std::cref(visit)));
    }

    /// Coordinates whose third axis is parallel to no face of a designed part.
    Vector3d
    skewed(const Vector3d &point)
    {
      return {point[0] - 0.0718281828 * point[2],
              point[1] - 0.0414213562 * point[2],
              point[2]};
    }

    std::string
    place(const Vector3d &point)
    {
      return to_string({{point[0], point[1], point[2], 0}}, 3);
    }

    /// Triangles that share their vertices.
    struct Welded
    {
      explicit Welded(const std::span<const Triangle> triangles)
      {
        std::vector<Triangle::value_type> distinct;
        for (const Triangle &triangle : triangles)
          distinct.insert(distinct.end(), triangle.begin(), triangle.end());
        std::ranges::sort(distinct);
        distinct.erase(std::unique(distinct.begin(), distinct.end()),
                       distinct.end());
        for (const auto &[x, y, z] : distinct)
          vertices.emplace_back(x, y, z);

        const std::vector<Index> merged = merge_near_vertices();
        for (const Triangle &triangle : triangles)
          {
            Face face;
            for (unsigned int i = 0; i < 3; ++i)
              face[i] = merged[std::ranges::lower_bound(distinct, triangle[i]) -
                               distinct.begin()];
            if (face[0] != face[1] && face[1] != face[2] && face[2] != face[0])
              faces.push_back(face);
          }
      }

      std::vector<Index>
      merge_near_vertices()
      {
        std::vector<Entry> entries;
        for (const Vector3d &vertex : vertices)
          entries.emplace_back(box_around(vertex, 0), entries.size());
        const Tree tree(entries);
        const auto bounds = tree.bounds();
        tolerance =
          resolution * bg::distance(bounds.min_corner(), bounds.max_corner());

        std::vector<Index> merged(vertices.size(), no_index);
        for (Index v = 0; v < vertices.size(); ++v)
          if (merged[v] == no_index)
            for_each_in(
              tree, box_around(vertices[v], tolerance), [&](const Entry &near) {
                merged[near.second] = std::min(merged[near.second], v);
              });
        return merged;
      }

      std::vector<Vector3d> vertices;
      std::vector<Face>     faces;
      double                tolerance = 0;
    };

    /// Each edge once. Refuses one that does not have two triangles.
    std::vector<std::pair<Index, Index>>
    closed_edges(const Welded &mesh)
    {
      std::vector<std::pair<Index, Index>> edges;
      for (const Face &face : mesh.faces)
        for (unsigned int i = 0; i < 3; ++i)
          edges.emplace_back(std::minmax(face[i], face[(i + 1) % 3]));
      std::ranges::sort(edges);

      for (auto edge = edges.begin(); edge != edges.end(); edge += 2)
        if (const auto count =
              std::upper_bound(edge, edges.end(), *edge) - edge;
            count != 2)
          throw input_error("The surface ",
                            count == 1 ? "is open" : "intersects itself",
                            ": the edge from ",
                            place(mesh.vertices[edge->first]),
                            " to ",
                            place(mesh.vertices[edge->second]),
                            " has ",
                            count,
                            count == 1 ? " triangle" : " triangles",
                            ", not two. Export one watertight solid.");
      edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
      return edges;
    }
  } // namespace

  class Surface::Implementation
  {
  public:
    explicit Implementation(const Welded &mesh)
    {
      for (const auto &[a, b, c] : mesh.faces)
        {
          const auto &v = mesh.vertices;
          triangles.push_back({{v[a], v[b], v[c]}});
          skewed_triangles.push_back(
            {{skewed(v[a]), skewed(v[b]), skewed(v[c])}});
        }
      tree        = tree_of(triangles);
      skewed_tree = tree_of(skewed_triangles);

      for (const auto &[from, to] : closed_edges(mesh))
        refuse_piercing(mesh, from, to);
      if (triangles.size() < 4)
        throw input_error(
          "The surface encloses nothing. Export one watertight solid.");
    }

    double
    distance(const Vector3d &point, const double reach) const
    {
      const TreePoint center(point[0], point[1], point[2]);
      Entry           nearest;
      tree.query(bgi::nearest(center, 1), &nearest);
      if (const double bound = bg::distance(center, nearest.first);
          bound > reach)
        return bound;

      double best = distance_to_triangle(point, triangles[nearest.second]);
      for_each_in(tree, box_around(point, best), [&](const Entry &entry) {
        if (bg::comparable_distance(center, entry.first) < best * best)
          best = std::min(best,
                          distance_to_triangle(point, triangles[entry.second]));
      });
      return best;
    }

    /// A ray from inside crosses the surface an odd number of times.
    bool
    contains(const Vector3d &point) const
    {
      const Vector3d start = skewed(point);
      const Vector3d end(
        start[0], start[1], std::numeric_limits<double>::max());

      bool is_inside = false;
      for_each_in(
        skewed_tree, box_between(start, end), [&](const Entry &entry) {
          is_inside ^= is_above(skewed_triangles[entry.second], start);
        });
      return is_inside;
    }

  private:
    void
    refuse_piercing(const Welded &mesh, const Index from, const Index to) const
    {
      const Vector3d &a = mesh.vertices[from], &b = mesh.vertices[to];
      for_each_in(tree, box_of({{a, b, b}}), [&](const Entry &entry) {
        for (const Index v : mesh.faces[entry.second])
          if (v == from || v == to)
            return;
        if (const auto point =
              piercing(a, b, triangles[entry.second], mesh.tolerance))
          throw input_error("The surface intersects itself at ",
                            place(*point),
                            ". Unite its parts into one solid, or give each "
                            "a body of its own.");
      });
    }

    std::vector<Corners3> triangles, skewed_triangles;
    Tree                  tree, skewed_tree;
  };

  Surface::Surface(const std::span<const Triangle> triangles)
    : implementation(std::make_unique<Implementation>(Welded(triangles)))
  {
  }

  Surface::~Surface() = default;

  double
  Surface::signed_distance(const Point &point, const double reach) const
  {
    const Vector3d x(point[0], point[1], point[2]);
    const double   distance = implementation->distance(x, reach);
    return implementation->contains(x) ? -distance : distance;
  }
} // namespace pentaflow::inline body
