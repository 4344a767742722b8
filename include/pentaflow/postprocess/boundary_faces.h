#pragma once

#include <pentaflow/geometry/bounds.h>
#include <pentaflow/geometry/simplices.h>
#include <pentaflow/slab/slice.h>

namespace pentaflow::inline postprocess
{
  /// Calls @p visit with the points, the area and the unit normal of each face
  /// that this rank owns on a boundary. The normal may point either way.
  template <typename Visitor>
  void
  for_each_face(const Slice       &slice,
                const unsigned int boundary,
                const Visitor     &visit)
  {
    for (std::size_t f = 0; f < slice.face_boundaries.size(); ++f)
      if (slice.face_boundaries[f] == boundary && slice.face_is_owned[f])
        {
          const auto   face = entries_of(slice.face_points, f, slice.dimension);
          Point        normal = area_vector(slice.points, face);
          const double area   = spatial_norm(normal);
          if (area > 0)
            for (double &component : normal)
              component /= area;
          visit(face, area, normal);
        }
  }

  /// Collective. The box around those of all ranks.
  Bounds
  united(const Bounds &own, const Communicator &communicator);

  /// Where a boundary lies at one time.
  struct BoundaryOutline
  {
    /// Empty if no gas touches it.
    Bounds bounds;

    /// It is made of planes that are normal to one axis.
    bool is_flat = false;
  };

  /// Collective. That of each of so many boundaries.
  std::vector<BoundaryOutline>
  outlines_of(const Slice        &slice,
              std::size_t         n_boundaries,
              const Communicator &communicator);
} // namespace pentaflow::inline postprocess
