#pragma once

#include "surface_mesh.h"

namespace pentaflow::inline body
{
  /**
   * How the faces of a mesh hang together. A patch ends where an edge has not
   * just two faces. A shell is a set of patches that is closed, in that each
   * edge has an even number of its faces. So the wall between two solids is
   * part of two shells, and no orientation is needed to find them.
   */
  struct Shells
  {
    explicit Shells(const SurfaceMesh &mesh);

    struct Patch
    {
      /// The edges that have an odd number of its faces.
      std::vector<Edge> border;

      std::vector<Index> shells;
      Index              first_face = 0;

      /// Whether the signs make all its faces look to one side.
      bool is_oriented = true;

      /// Whether the file had them so.
      bool was_oriented = true;

      /// With the signs. Only a closed patch has one.
      double volume = 0;
    };

    std::vector<Patch> patches;
    Index              n_shells = 0;

    /// For each face. Its sign is -1 if it must be turned over to agree with
    /// most of its patch.
    std::vector<Index>       patch_of;
    std::vector<signed char> signs;
    std::vector<Face>        neighbours;

    /// Pairs of patches with a common edge.
    std::vector<std::array<Index, 2>> joints;

    Defects flips;

  private:
    /// Returns the edges that have not just two faces, with each of these.
    std::vector<std::pair<Edge, Index>>
    find_neighbours(const SurfaceMesh &mesh);

    void
    grow_patch(const SurfaceMesh &mesh, Index seed);

    void
    find_shells(const SurfaceMesh &mesh);
  };

  /// Adds caps to @p mesh that close the patches that are in no shell. Returns
  /// an edge of the hole for each new face.
  std::vector<Edge>
  fill_holes(SurfaceMesh &mesh, const Shells &shells);
} // namespace pentaflow::inline body
