#include "surface_mesh.h"

#include <numeric>

namespace pentaflow::inline body
{
  namespace
  {
    /// What single precision can tell apart, as a part of a coordinate.
    constexpr double resolution = 2e-7;

    /// As a part of the size.
    constexpr double widest_gap = 1e-4;
  } // namespace

  void
  keep_odd(std::vector<Edge> &edges)
  {
    std::ranges::stable_sort(edges);
    std::size_t n_kept = 0;
    for (const Edge &edge : edges)
      if (n_kept > 0 && edges[n_kept - 1] == edge)
        --n_kept;
      else
        edges[n_kept++] = edge;
    edges.resize(n_kept);
  }

  SurfaceMesh::SurfaceMesh(const std::span<const Triangle> triangles)
  {
    number_vertices(triangles);
    for (const Vector3d &vertex : vertices)
      bounds.extend(vertex);
    const double size = bounds.diagonal().norm();

    const double farthest =
      bounds.min().cwiseAbs().cwiseMax(bounds.max().cwiseAbs()).maxCoeff();
    tolerance = std::clamp(resolution * farthest, 1e-6 * size, 1e-5 * size);

    // The narrow gaps go first, so that small triangles outlast them.
    remove_duplicates();
    for (const double width : {resolution, widest_gap / 5, widest_gap})
      if (!weld(width * size, width > resolution))
        break;
    first_cap = faces.size();
  }

  void
  SurfaceMesh::number_vertices(const std::span<const Triangle> triangles)
  {
    std::vector<std::pair<Triangle::value_type, Index>> all;
    all.reserve(3 * triangles.size());
    for (const Triangle &triangle : triangles)
      for (const auto &corner : triangle)
        all.emplace_back(corner, all.size());
    std::ranges::sort(
      all, [](const auto &a, const auto &b) { return a.first < b.first; });

    faces.resize(triangles.size());
    for (const auto &[corner, number] : all)
      {
        if (const Vector3d vertex(corner.data());
            vertices.empty() || vertex != vertices.back())
          vertices.push_back(vertex);
        faces[number / 3][number % 3] = vertices.size() - 1;
      }
  }

  bool
  SurfaceMesh::weld(const double width, const bool is_gap)
  {
    std::vector<Edge> edges;
    edges.reserve(3 * faces.size());
    for (const Face &face : faces)
      for (unsigned int i = 0; i < 3; ++i)
        edges.push_back(std::minmax(face[i], face[(i + 1) % 3]));
    keep_odd(edges);

    std::vector<bool> is_open(vertices.size());
    for (const auto &[a, b] : edges)
      is_open[a] = is_open[b] = true;
    std::vector<Index> n_faces(vertices.size()), open;
    for (const Face &face : faces)
      for (const Index v : face)
        if (n_faces[v]++ == 0 && is_open[v])
          open.push_back(v);

    // A vertex that has strayed goes back to where most triangles have it.
    std::ranges::stable_sort(
      open, std::greater(), [&](const Index v) { return n_faces[v]; });
    const BoxTree tree(open.size(), [&](const Index i) {
      return box_around(vertices[open[i]]);
    });

    std::vector<Index> target(vertices.size());
    std::iota(target.begin(), target.end(), 0);
    bool has_merged = false;
    for (const Index v : open)
      if (is_open[v])
        for (const Index i : tree.intersecting(box_around(vertices[v], width)))
          if (const Index other = open[i]; is_open[other])
            {
              is_open[other] = false;
              target[other]  = v;
              has_merged     = has_merged || other != v;
              if (is_gap && other != v)
                gaps.add(vertices[v], (vertices[other] - vertices[v]).norm());
            }

    for (Face &face : faces)
      for (Index &v : face)
        v = target[v];
    if (has_merged)
      remove_duplicates();
    return !open.empty();
  }

  void
  SurfaceMesh::remove_duplicates()
  {
    std::erase_if(faces, [](const Face &face) {
      return face[0] == face[1] || face[1] == face[2] || face[2] == face[0];
    });
    std::vector<std::pair<Face, Index>> sorted;
    sorted.reserve(faces.size());
    for (Face face : faces)
      {
        std::ranges::sort(face);
        sorted.emplace_back(face, sorted.size());
      }
    std::ranges::sort(sorted);

    // This order is by place, which suits the caches.
    std::vector<Face> distinct;
    for (std::size_t i = 0; i < sorted.size(); ++i)
      if (i > 0 && sorted[i].first == sorted[i - 1].first)
        duplicates.add(center_of(corners(sorted[i].second)));
      else
        distinct.push_back(faces[sorted[i].second]);
    faces = std::move(distinct);
  }
} // namespace pentaflow::inline body
