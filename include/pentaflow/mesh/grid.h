#pragma once

#include <pentaflow/mesh/mesh.h>

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace pentaflow
{
  /**
   * A whole mesh, as MeshSettings::generator wants it: the tensor grid of one
   * to four ascending @p axes, with each cell split into Kuhn's simplices.
   *
   * Grid cells whose centre @p keep rejects are left out. Each exposed face of
   * the others lies on the boundary that @p boundary_name gives for its centre,
   * its normal axis and its side of the cell.
   *
   * Along @p closed_axis the last grid line has the vertices of the first. That
   * axis is an angle, and the caller moves the points to where they belong.
   */
  Mesh
  make_grid(const std::vector<std::vector<double>>              &axes,
            const std::function<std::string(const Point &facet_centre,
                                            unsigned int axis,
                                            bool upper_side)>   &boundary_name,
            const std::function<bool(const Point &cell_centre)> &keep = {},
            std::optional<unsigned int> closed_axis                   = {});

  /// "xmin", "xmax", "ymin" and so on.
  std::string
  box_side_name(unsigned int axis, bool upper_side);
} // namespace pentaflow
