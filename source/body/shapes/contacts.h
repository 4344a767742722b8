#pragma once

#include <map>
#include <set>

#include "shells.h"

namespace pentaflow::inline body
{
  using Segment = std::array<Vector3d, 2>;

  /// Where the faces of a skin touch or cross, other than as neighbours.
  struct Contacts
  {
    /// The @p tree has the faces' boxes.
    Contacts(const Skin &skin, const Shells &shells, const BoxTree &tree);

    /// For each face that is touched, the lines along which it is.
    std::map<Index, std::vector<Segment>> cuts;

    /// The patches that touch, in both orders.
    std::set<std::array<Index, 2>> patches;

    /// False if the search was given up, for it would have taken too long.
    bool is_complete = true;
  };

  /// A triangle in pieces that none of the @p cuts crosses. Each is convex, and
  /// comes as a fan of triangles.
  std::vector<std::vector<Corners3>>
  pieces_of(const Corners3      &triangle,
            std::vector<Segment> cuts,
            double               tolerance);
} // namespace pentaflow::inline body
