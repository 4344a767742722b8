#pragma once

#include "boundary_shape.h"

namespace pentaflow::inline mesh
{
  /// The cell at a point is to have no longer edge than this.
  struct SizeWish
  {
    Point  point;
    double size;
  };

  /// Refines one whole mesh of up to three dimensions, anew for each set of
  /// wishes, so that cells also grow again where they are no longer needed.
  class Bisection
  {
  public:
    Bisection(Mesh whole, const MeshSettings &settings);

    /// Halves longest edges until the @p wishes are met. The result conforms,
    /// also across periodic sides.
    Mesh
    refined(std::span<const SizeWish> wishes) const;

  private:
    Mesh                         given;
    Locator                      locator;
    std::optional<BoundaryShape> shape;
  };
} // namespace pentaflow::inline mesh
