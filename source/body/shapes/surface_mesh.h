#pragma once

#include <pentaflow/body/stl.h>

#include <tuple>

#include "triangles.h"

namespace pentaflow::inline body
{
  using Face = std::array<Index, 3>;

  /// Two vertices, the lower number first.
  using Edge = std::pair<Index, Index>;

  /// Sorts @p edges, and keeps one of each that it had an odd number of times.
  void
  keep_odd(std::vector<Edge> &edges);

  /// Those of one kind in a surface.
  struct Defects
  {
    /// The place of the largest is kept.
    void
    add(const Vector3d &where, const double size = 1)
    {
      if (count++ == 0 || size > largest)
        std::tie(largest, place) = std::tie(size, where);
      total += size;
    }

    std::size_t count = 0;
    double      total = 0, largest = 0;
    Vector3d    place = Vector3d::Zero();
  };

  /// The indexed mesh of a triangle soup, without duplicate faces. The vertices
  /// on the two sides of a narrow gap are welded.
  class SurfaceMesh
  {
  public:
    explicit SurfaceMesh(std::span<const Triangle> triangles);

    Corners3
    corners(const Index face) const
    {
      const auto &[a, b, c] = faces[face];
      return {{vertices[a], vertices[b], vertices[c]}};
    }

    /// How far to either side of a face the solid is looked for.
    double
    probe_depth() const
    {
      return 2 * tolerance;
    }

    std::vector<Vector3d> vertices;
    std::vector<Face>     faces;

    /// Any faces from this one on are caps of holes, and not from the file.
    Index first_cap = 0;

    Eigen::AlignedBox3d bounds;

    /// What is nearer than this touches.
    double tolerance = 0;

    Defects gaps, duplicates;

  private:
    void
    number_vertices(std::span<const Triangle> triangles);

    /// Returns false if no edge is open.
    bool
    weld(double width, bool is_gap);

    void
    remove_duplicates();
  };
} // namespace pentaflow::inline body
