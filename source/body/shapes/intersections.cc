#include "intersections.h"

namespace pentaflow::inline body
{
  namespace
  {
    using Plane   = Eigen::Hyperplane<double, 3>;
    using Polygon = std::vector<Vector3d>;

    /// Where a @p triangle meets a @p plane, unless it lies in it.
    std::optional<Segment>
    trace_of(const Corners3 &triangle,
             const Plane    &plane,
             const double    tolerance)
    {
      std::array<double, 3> heights;
      for (unsigned int i = 0; i < 3; ++i)
        {
          heights[i] = plane.signedDistance(triangle[i]);
          heights[i] = std::abs(heights[i]) > tolerance ? heights[i] : 0;
        }

      Corners3     points;
      unsigned int n = 0;
      for (unsigned int i = 0, j = 2; i < 3; j = i++)
        if (heights[i] == 0)
          points[n++] = triangle[i];
        else if (heights[i] * heights[j] < 0)
          points[n++] = triangle[i] + heights[i] / (heights[i] - heights[j]) *
                                        (triangle[j] - triangle[i]);
      return n == 2 ? std::optional<Segment>({{points[0], points[1]}}) :
                      std::nullopt;
    }

    /// Keeps what is above the height @p level. Returns whether there is any.
    bool
    clip(Segment &segment, const Plane &plane, const double level)
    {
      const double a = plane.signedDistance(segment[0]) - level,
                   b = plane.signedDistance(segment[1]) - level;
      if (a * b < 0)
        segment[a < 0 ? 0 : 1] =
          segment[0] + a / (a - b) * (segment[1] - segment[0]);
      return a > 0 || b > 0;
    }

    /// Through a segment of a face with this @p normal. Its left is above it.
    Plane
    wall_along(const Vector3d &from, const Vector3d &to, const Vector3d &normal)
    {
      return {normal.cross(to - from).normalized(), from};
    }

    Polygon
    part_above(const Polygon &polygon, const Plane &plane)
    {
      Polygon part;
      for (std::size_t i = 0; i < polygon.size(); ++i)
        if (Segment side = {{polygon[i], polygon[(i + 1) % polygon.size()]}};
            clip(side, plane, 0))
          for (const Vector3d &end : side)
            if (part.empty() || (end != part.back() && end != part.front()))
              part.push_back(end);
      return part;
    }
  } // namespace

  Intersections::Intersections(const SurfaceMesh &mesh,
                               const Shells      &shells,
                               const BoxTree     &tree)
    : cuts(mesh.faces.size())
  {
    // The boxes of long, thin triangles may all meet.
    const std::size_t most_pairs = 20'000'000 + 25 * mesh.faces.size();

    const double tolerance = mesh.tolerance;
    std::size_t  n_pairs   = 0;
    for (Index face = 0; face < mesh.faces.size() && is_complete; ++face)
      {
        const Corners3 c      = mesh.corners(face);
        const auto     normal = normal_of(c);
        if (!normal)
          continue;
        const Plane                plane(*normal, c[0]);
        const std::array<Plane, 3> walls = {{wall_along(c[0], c[1], *normal),
                                             wall_along(c[1], c[2], *normal),
                                             wall_along(c[2], c[0], *normal)}};

        const auto near = tree.intersecting(box_of(c, mesh.probe_depth()));
        n_pairs += near.size();
        is_complete = n_pairs < most_pairs;
        for (const Index other : near)
          {
            unsigned int n_common = 0;
            for (const Index v : mesh.faces[face])
              n_common += std::ranges::count(mesh.faces[other], v);
            if (n_common >= 2)
              continue;
            const Index a = shells.patch_of[face], b = shells.patch_of[other];
            const Corners3 corners = mesh.corners(other);
            const auto     keep    = [&](std::optional<Segment> cut) {
              // Around a common vertex, a short one is only the tolerance.
              if (cut &&
                  std::ranges::all_of(walls,
                                      [&](const Plane &wall) {
                                        return clip(*cut, wall, -tolerance);
                                      }) &&
                  ((*cut)[1] - (*cut)[0]).norm() >
                    (n_common == 0 ? 1 : 30) * tolerance)
                {
                  cuts[face].push_back(*cut);
                  patches.insert({{{a, b}}, {{b, a}}});
                }
            };
            keep(trace_of(corners, plane, tolerance));

            // Faces that are nearly parallel touch up to where they part.
            if ((n_common == 0 || a != b) &&
                std::abs(area_vector(corners).normalized().dot(*normal)) >
                  parallel_cosine)
              for (const double side : {-1, 1})
                keep(trace_of(
                  corners,
                  {*normal, plane.offset() + side * mesh.probe_depth()},
                  0));
          }
      }
  }

  std::vector<std::vector<Corners3>>
  split_triangle(const Corners3      &triangle,
                 std::vector<Segment> cuts,
                 const double         tolerance)
  {
    const Vector3d normal = area_vector(triangle).normalized();
    std::vector<std::vector<Corners3>>                    pieces;
    std::vector<std::pair<Polygon, std::vector<Segment>>> waiting;
    waiting.emplace_back(Polygon(triangle.begin(), triangle.end()),
                         std::move(cuts));
    while (!waiting.empty())
      {
        const auto [polygon, inside] = std::move(waiting.back());
        waiting.pop_back();
        if (polygon.size() < 3)
          continue;
        if (inside.empty())
          {
            std::vector<Corners3> &fan = pieces.emplace_back();
            for (std::size_t i = 2; i < polygon.size(); ++i)
              fan.push_back({{polygon[0], polygon[i - 1], polygon[i]}});
            continue;
          }

        const Segment &longest =
          *std::ranges::max_element(inside, {}, [](const Segment &cut) {
            return (cut[1] - cut[0]).squaredNorm();
          });
        for (const unsigned int side : {0, 1})
          {
            const Plane wall =
              wall_along(longest[side], longest[1 - side], normal);
            std::vector<Segment> above;
            for (const Segment &cut : inside)
              if (Segment part = cut; &cut != &longest &&
                                      clip(part, wall, tolerance) &&
                                      (part[1] - part[0]).norm() > tolerance)
                above.push_back(part);
            waiting.emplace_back(part_above(polygon, wall), std::move(above));
          }
      }
    return pieces;
  }
} // namespace pentaflow::inline body
