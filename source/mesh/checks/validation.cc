#include "validation.h"

#include <pentaflow/base/error.h>
#include <pentaflow/geometry/bounds.h>
#include <pentaflow/geometry/simplices.h>

#include <algorithm>
#include <cmath>

namespace pentaflow::inline mesh
{
  namespace
  {
    /**
     * The determinant of a cell in units of its own extents, so that neither
     * the unit of any axis nor stretching matters. It is zero if an extent is
     * lost in the rounding of coordinates as large as those in @p whole.
     */
    double
    relative_determinant(const Mesh &mesh, const Index c, const Bounds &whole)
    {
      const Bounds bounds = bounds_of(mesh.points, mesh.cell(c));
      Edges        edges  = edges_of(mesh.points, mesh.cell(c));
      for (unsigned int axis = 0; axis < mesh.dimension; ++axis)
        {
          const double rounding =
            1e-14 * std::max(-whole.lower[axis], whole.upper[axis]);
          if (bounds.extent(axis) <= rounding)
            return 0;
          for (Point &edge : edges)
            edge[axis] /= bounds.extent(axis);
        }
      return leading_determinant(edges, mesh.dimension);
    }
  } // namespace

  void
  check_points(const std::span<const Point> points,
               const unsigned int           dimension)
  {
    for (const Point &point : points)
      if (!std::ranges::all_of(point,
                               [](const double x) { return std::isfinite(x); }))
        throw input_error("The node at ",
                          to_string(point, dimension),
                          " has a coordinate that is not a finite number. "
                          "Correct it, or mesh again.");
  }

  std::vector<bool>
  check_cells(const Mesh &mesh)
  {
    const Bounds      whole = bounds_of(mesh.points);
    std::vector<bool> inverted(mesh.n_cells());
    for (Index c = 0; c < mesh.n_cells(); ++c)
      {
        const double volume = relative_determinant(mesh, c, whole);
        if (!(std::abs(volume) > 1e-12))
          throw input_error("The cell with the corners ",
                            corners_to_string(mesh, mesh.cell(c)),
                            " is flat. Move a corner, or mesh again.");
        inverted[c] = volume < 0;
      }
    return inverted;
  }
} // namespace pentaflow::inline mesh
