#pragma once

#include "interior.h"

namespace pentaflow::inline body
{
  /// The union of what a mesh encloses. Its boundary is made of those parts of
  /// the faces that have the interior on one side only.
  class Solid
  {
  public:
    /// The @p face_tree has the faces' boxes.
    Solid(const SurfaceMesh   &mesh,
          const Shells        &shells,
          const Intersections &intersections,
          BoxTree              face_tree);

    /// See Surface::signed_distance().
    double
    signed_distance(const Point &point, double reach) const;

    Interior interior;

    /// False if the search for intersections was given up.
    bool is_united;

    double area = 0, volume = 0;

    /// The sum of the outward area vectors, which is zero if it is closed.
    Vector3d opening = Vector3d::Zero();

    /// By area: faces inside the solid, and those with no solid on either side.
    Defects inner_walls, sheets;

    /// For each cap, the area of it that is part of the boundary.
    std::vector<double> cap_areas;

  private:
    /// Where a face has the solid.
    struct Sides
    {
      bool behind, in_front;

      bool
      operator==(const Sides &) const = default;
    };

    /// At a @p point of a @p face. Of faces that coincide, all but one count as
    /// inner walls.
    Sides
    classify(const SurfaceMesh &mesh,
             const Shells      &shells,
             Index              face,
             const Vector3d    &point) const;

    void
    add(const SurfaceMesh &mesh, Index face, const Corners3 &part, Sides sides);

    double
    distance(const Vector3d &x, double reach) const;

    std::vector<Corners3> boundary;

    /// Of the mesh's faces until the boundary is known, and then of that.
    BoxTree tree;

    /// The width of the hairline between two solids that touch.
    double seam;
  };
} // namespace pentaflow::inline body
