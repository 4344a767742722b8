#include "boundary_shape.h"

#include <pentaflow/geometry/vectors.h>

#include <algorithm>
#include <map>

#include "arcs.h"

namespace pentaflow::inline mesh
{
  namespace
  {
    /// The normals of a surface's triangles, and of its smooth parts at their
    /// corners.
    class Normals
    {
    public:
      explicit Normals(const BoundaryMesh &faces)
        : boundary(faces)
        , uses(boundary.points.size())
      {
        for (std::size_t i = 0; i < boundary.face_points.size(); ++i)
          uses[boundary.face_points[i]].push_back(i);
        for (std::size_t f = 0; f < boundary.patches.size(); ++f)
          of_face.push_back(direction_of(spatial_part(area_vector(
            boundary.points, entries_of(boundary.face_points, f, 3)))));
      }

      bool
      are_smooth(const std::size_t f, const std::size_t g) const
      {
        return boundary.patches[f] == boundary.patches[g] &&
               std::abs(dot(of_face[f], of_face[g])) > smooth_cosine;
      }

      /// On the side of face @p f. Max's weights make it exact on a sphere.
      Vector<3>
      at(const Index vertex, const std::size_t f) const
      {
        Vector<3> sum = {};
        for (const std::size_t use : uses[vertex])
          if (const std::size_t g = use / 3; are_smooth(f, g))
            {
              const auto edge = [&](const std::size_t step) {
                return from_to(
                  boundary.points[vertex],
                  boundary
                    .points[boundary.face_points[3 * g + (use + step) % 3]]);
              };
              const Vector<3> u = edge(1), v = edge(2), normal = cross(u, v);
              add(sum,
                  std::copysign(1 / (dot(u, u) * dot(v, v)),
                                dot(normal, of_face[f])),
                  normal);
            }
        return direction_of(sum);
      }

    private:
      const BoundaryMesh                   &boundary;
      std::vector<std::vector<std::size_t>> uses;
      std::vector<Vector<3>>                of_face;
    };
  } // namespace

  BoundaryShape::BoundaryShape(BoundaryMesh faces)
    : boundary(std::move(faces))
  {
    if (boundary.dimension == 2)
      creases.emplace(boundary.points, boundary.face_points, boundary.patches);
    else
      fit_surface();
  }

  void
  BoundaryShape::fit_surface()
  {
    // Of the edge at a place in `bulges`.
    const auto ends_of = [&](const std::size_t i) -> std::pair<Index, Index> {
      return std::minmax(boundary.face_points[i - i % 3 + (i + 1) % 3],
                         boundary.face_points[i - i % 3 + (i + 2) % 3]);
    };
    std::map<std::pair<Index, Index>, std::vector<std::size_t>> edges;
    for (std::size_t i = 0; i < boundary.face_points.size(); ++i)
      edges[ends_of(i)].push_back(i);

    const Normals normals(boundary);
    const auto    is_crease = [&](const std::vector<std::size_t> &uses) {
      return uses.size() != 2 || !normals.are_smooth(uses[0] / 3, uses[1] / 3);
    };
    std::vector<Index> segments;
    for (const auto &[edge, uses] : edges)
      if (is_crease(uses))
        segments.insert(segments.end(), {edge.first, edge.second});
    creases.emplace(
      boundary.points, segments, std::vector<int>(segments.size() / 2));

    // Each face has its own arcs, since a row may go on along a crease.
    std::vector<Arc> arcs;
    for (std::size_t i = 0; i < boundary.face_points.size(); ++i)
      {
        const auto [a, b] = ends_of(i);
        arcs.emplace_back(std::array{a, b},
                          from_to(boundary.points[a], boundary.points[b]),
                          normals.at(a, i / 3),
                          normals.at(b, i / 3));
      }
    straighten_lone_arcs(arcs, boundary.points.size());

    bulges.resize(boundary.face_points.size());
    std::size_t segment = 0;
    for (const auto &[edge, uses] : edges)
      {
        const Point &a = boundary.points[edge.first],
                    &b = boundary.points[edge.second];
        const Vector<3> bulge =
          is_crease(uses) ?
            from_to(between(a, b, 0.5), creases->at(segment++, 0.5).point) :
            arcs[uses[0]].bulge;
        for (const std::size_t use : uses)
          bulges[use] = bulge;
      }
    surface.emplace(2, boundary.points, boundary.face_points, true);
  }

  Point
  BoundaryShape::middle(const Point &a,
                        const Point &b,
                        const bool   may_be_crease) const
  {
    const Point chord = between(a, b, 0.5);
    if (!surface)
      return curves().nearest(chord).value().point;

    const auto is_near_crease = [&](const Point &point, const double part) {
      const auto place = curves().nearest(point);
      return place && spatial_distance(place->point, point) <
                        part * spatial_distance(a, b);
    };
    if (may_be_crease && is_near_crease(a, 0.05) && is_near_crease(b, 0.05) &&
        is_near_crease(chord, 0.2))
      return curves().nearest(chord).value().point;

    const auto [face, weights, distance] = surface->locate(chord).value();
    Point point                          = place_in(
      boundary.points, entries_of(boundary.face_points, face, 3), weights);
    for (unsigned int i = 0; i < 3; ++i)
      point = shifted(point,
                      4 * weights[(i + 1) % 3] * weights[(i + 2) % 3],
                      bulges[std::size_t{3} * face + i]);
    return point;
  }

  BoundaryShape
  BoundaryShape::mapped(const VectorField &mapping) const
  {
    constexpr unsigned int n_parts = 8;
    BoundaryMesh           fine    = {2, boundary.points};
    for (std::size_t s = 0; s < boundary.patches.size(); ++s)
      {
        Index last = boundary.face_points[2 * s];
        for (unsigned int i = 1; i < n_parts; ++i)
          {
            fine.add_face(
              std::array{last, static_cast<Index>(fine.points.size())},
              boundary.patches[s]);
            last = static_cast<Index>(fine.points.size());
            fine.points.push_back(curves().at(s, 1.0 * i / n_parts).point);
          }
        fine.add_face(std::array{last, boundary.face_points[2 * s + 1]},
                      boundary.patches[s]);
      }
    for (Point &point : fine.points)
      point = shifted({}, 1, value_at(mapping, point));
    return BoundaryShape(std::move(fine));
  }
} // namespace pentaflow::inline mesh
