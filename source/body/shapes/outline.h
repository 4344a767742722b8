#pragma once

#include "interior.h"

namespace pentaflow::inline body
{
  /// The parts of a skin that have the interior on one side only.
  class Outline
  {
  public:
    /// The @p tree has the faces' boxes.
    Outline(const Skin     &skin,
            const Shells   &shells,
            const Contacts &contacts,
            const Interior &interior,
            const BoxTree  &tree);

    std::vector<Corners3> triangles;
    double                area = 0, volume = 0;

    /// The sum of their outward area vectors, which is zero if they are closed.
    Vector3d opening = Vector3d::Zero();

    /// Whether the triangles are just the faces, in their order.
    bool is_whole_skin = true;

    /// By area: faces inside the solid, and those with no solid on either side.
    Flaws buried, sheets;

    /// For each lid, the area of it that is part of the outline.
    std::vector<double> lid_areas;
  };
} // namespace pentaflow::inline body
