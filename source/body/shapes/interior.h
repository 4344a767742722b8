#pragma once

#include "intersections.h"

namespace pentaflow::inline body
{
  /**
   * What the shells of a mesh enclose. Those that touch or cross make one lump,
   * which is their union. A lump inside another is a cavity of it.
   */
  class Interior
  {
  public:
    Interior(const SurfaceMesh   &mesh,
             const Shells        &shells,
             const Intersections &intersections);

    bool
    contains(const Vector3d &point) const;

    /// Cavities whose triangles face as those of a solid do.
    Defects doubtful_cavities;

  private:
    struct Shell
    {
      Index lump = 0;

      /// Its one patch, if that has a winding number. Other shells have only
      /// the parity of a ray's crossings.
      Index patch = no_index;

      /// Something reaches into it through the wall, so it is no lump.
      bool is_cavity = false;
    };

    /// The numbers of the shells around a @p point.
    std::vector<Index>
    shells_around(const Vector3d &point) const;

    void
    find_cavities(const SurfaceMesh   &mesh,
                  const Shells        &parts,
                  const Intersections &intersections);

    /// The faces, with their signs, in coordinates whose third axis is the ray.
    std::vector<Corners3> triangles;
    BoxTree               tree;

    std::vector<Index>              patch_of;
    std::vector<std::vector<Index>> shells_of_patch;
    std::vector<Shell>              shells;
  };
} // namespace pentaflow::inline body
