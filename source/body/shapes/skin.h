#pragma once

#include <pentaflow/body/stl.h>

#include <span>

#include "box_tree.h"
#include "flaws.h"

namespace pentaflow::inline body
{
  using Face = std::array<Index, 3>;

  /// Two vertices, with the lower number in the upper half.
  using Edge = std::uint64_t;

  inline Edge
  edge_between(const Index a, const Index b)
  {
    return Edge{std::min(a, b)} << 32U | std::max(a, b);
  }

  inline std::array<Index, 2>
  ends_of(const Edge edge)
  {
    return {{static_cast<Index>(edge >> 32U), static_cast<Index>(edge)}};
  }

  /// Sorts @p edges, and keeps one of each that it had an odd number of times.
  void
  keep_odd(std::vector<Edge> &edges);

  /// Triangles that share their vertices, each of them once. Vertices on the
  /// two sides of a narrow gap become one.
  class Skin
  {
  public:
    explicit Skin(std::span<const Triangle> triangles);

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

    /// Any faces from this one on are lids of holes, and not from the file.
    Index first_lid = 0;

    Box    bounds;
    double size = 0;

    /// What is nearer than this touches.
    double tolerance = 0;

    Flaws gaps, repeats;

  private:
    void
    number_vertices(std::span<const Triangle> triangles);

    /// Returns false if no edge is open.
    bool
    close_gaps(double width);

    void
    drop_repeats();
  };
} // namespace pentaflow::inline body
