#pragma once

#include <set>

#include "shells.h"

namespace pentaflow::inline body
{
  using Segment = std::array<Vector3d, 2>;

  /// Faces within 8 degrees of each other may lie on one another.
  inline constexpr double parallel_cosine = 0.99;

  /// Where the faces of a mesh touch or cross, other than as neighbours.
  struct Intersections
  {
    /// The @p tree has the faces' boxes.
    Intersections(const SurfaceMesh &mesh,
                  const Shells      &shells,
                  const BoxTree     &tree);

    /// For each face, the lines along which it is touched.
    std::vector<std::vector<Segment>> cuts;

    /// The patches that touch, in both orders.
    std::set<std::array<Index, 2>> patches;

    /// False if the search was given up, for it would have taken too long.
    bool is_complete = true;
  };

  /// A triangle in pieces that none of the @p cuts crosses. Each is convex, and
  /// comes as a fan of triangles.
  std::vector<std::vector<Corners3>>
  split_triangle(const Corners3      &triangle,
                 std::vector<Segment> cuts,
                 double               tolerance);
} // namespace pentaflow::inline body
