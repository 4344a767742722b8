#pragma once

#include "boundary_mesh.h"
#include "curves.h"

namespace pentaflow::inline mesh
{
  /// A smooth fit through a BoundaryMesh, which keeps its corners, creases and
  /// planes. New boundary nodes are put on it.
  class BoundaryShape
  {
  public:
    explicit BoundaryShape(BoundaryMesh faces);

    /// The whole boundary in the plane; in space, its creases.
    const Curves &
    curves() const
    {
      return creases.value();
    }

    /// The place on the boundary for the middle of an edge from @p a to @p b.
    /// In space, the edge's two faces tell whether it @p may_be_crease.
    Point
    middle(const Point &a, const Point &b, bool may_be_crease) const;

    /// In the plane: that to which a @p mapping takes this one at the time 0.
    BoundaryShape
    mapped(const VectorField &mapping) const;

  private:
    void
    fit_surface();

    BoundaryMesh           boundary;
    std::optional<Curves>  creases;
    std::optional<Locator> surface;

    /// How far the middle of each edge lies off its chord: three for each
    /// triangle, opposite its corners.
    std::vector<Vector<3>> bulges;
  };
} // namespace pentaflow::inline mesh
